-- The five signatures that the most six-component systems share.
SELECT signature, systems, formula AS example
FROM classes
WHERE n = 6
ORDER BY systems DESC, id
LIMIT 5;
