-- In which five-component systems is each component equally likely to cause the failure?
SELECT label, automorphisms, formula
FROM systems JOIN components USING (label)
WHERE n = 5
GROUP BY id
HAVING count(DISTINCT barlow_proschan) = 1;
