-- SQLite takes the other columns from the row with the least value.
SELECT run_id AS run, instance, {{problem}} AS problem, min(value) AS value, variant, seed
FROM results
WHERE {{experiment}} AND status = 'done'
GROUP BY instance, problem
ORDER BY jobs, stages, instance, problem
LIMIT {{limit}}
