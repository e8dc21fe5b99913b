-- Which LR covers of order 4 are there for IID components, and not for exchangeable ones?
SELECT low.signature AS lower, high.signature AS upper
FROM (
  SELECT lower, upper FROM covers WHERE n = 4 AND stochastic_order = 'lr' AND model = 'iid'
  EXCEPT
  SELECT lower, upper FROM covers WHERE n = 4 AND stochastic_order = 'lr' AND model = 'exchangeable'
) AS cover
JOIN classes AS low ON low.id = cover.lower
JOIN classes AS high ON high.id = cover.upper;
