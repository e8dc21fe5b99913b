-- Which five-component series-parallel systems beat the bridge in the hazard rate order?
WITH RECURSIVE edge AS (
  SELECT lower, upper FROM covers WHERE n = 5 AND model = 'iid' AND stochastic_order = 'hr'
), above(class) AS (
  SELECT upper FROM edge JOIN signatures ON class = lower
  WHERE label = (SELECT label FROM systems WHERE name = 'bridge')
  UNION
  SELECT upper FROM edge JOIN above ON class = lower
)
SELECT label, formula
FROM above JOIN signatures USING (class) JOIN systems USING (label)
WHERE systems.n = 5 AND series_parallel
ORDER BY id;
