-- How many systems of each size are there, and how many have each property?
SELECT n, count(*) AS systems, count(DISTINCT signature) AS signatures,
       sum(self_dual) AS self_dual, sum(series_parallel) AS series_parallel,
       sum(threshold) AS threshold, sum(ifr) AS ifr
FROM systems
GROUP BY n;
