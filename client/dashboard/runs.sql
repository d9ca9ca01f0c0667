SELECT run_id AS run, instance, variant, seed, status, value, worker, error
FROM results
WHERE experiment = {{experiment}} AND run_id > {{after}} AND {{condition}}
ORDER BY run_id
LIMIT {{limit}}
