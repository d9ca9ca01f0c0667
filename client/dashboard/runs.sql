SELECT run_id AS run, instance, {{problem}} || iif(shop = 'hybrid', ', ' || job_order, '') AS problem,
       variant, seed, status, value, worker, error
FROM results
WHERE {{experiment}} AND run_id > {{after}} AND {{condition}}
ORDER BY run_id
LIMIT {{limit}}
