-- The repair policies of one system, by mean life with unit exponential components.
SELECT policy, mean, terms
FROM repairs JOIN distortions ON distortions.id = repairs.distortion
WHERE label = '3.4'
ORDER BY mean_approx DESC, policy;
