-- Which five-component systems are as reliable as a smaller one, whatever the distribution?
SELECT large.label, small.label AS same_as
FROM systems AS large
JOIN signatures AS a ON a.label = large.label AND a.n = 5
JOIN signatures AS b ON b.class = a.class
JOIN systems AS small ON small.label = b.label
WHERE large.n = 5 AND small.n < 5
ORDER BY large.id, small.id;
