-- Which systems have the signature of the bridge?
SELECT label, name, formula
FROM systems
WHERE signature = '0,1/5,3/5,1/5,0'
ORDER BY id;
