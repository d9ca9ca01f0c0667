-- The statements for experiments that tune an algorithm.

-- name: read_race
SELECT grid, algorithm, state, winner, token FROM races WHERE experiment_id = ?;
-- name: list_race_budgets
SELECT runs, cpu_ms, parallel FROM race_budgets WHERE experiment_id = ? ORDER BY runs;
-- name: list_open_races
SELECT id, name, token FROM races JOIN experiments ON id = experiment_id
WHERE state = 'open' AND sweep IS NULL;
-- name: list_raced_experiments
SELECT name FROM races JOIN experiments ON id = experiment_id WHERE sweep IS NOT 'delete'
ORDER BY instr(?, quote(name)) = 0, id;
-- name: is_race_open
SELECT EXISTS (SELECT * FROM races JOIN experiments ON id = experiment_id
               WHERE id = ? AND token = ? AND state = 'open' AND sweep IS NULL);
-- name: read_race_progress
SELECT state,
       (SELECT ifnull(max(number) + 1, 0) FROM race_runs WHERE experiment_id = ?1),
       (SELECT max(runs) FROM race_budgets WHERE experiment_id = ?1)
FROM races WHERE experiment_id = ?1;

-- name: put_race
REPLACE INTO races VALUES (?, ?, ?, ?, ?, random());
-- name: add_race_budget
INSERT OR IGNORE INTO race_budgets VALUES (?, ?, ?, ?);
-- name: stop_race
UPDATE races SET state = 'stopped' WHERE experiment_id = ? AND state = 'open';
-- name: reopen_race
UPDATE races SET state = 'open', winner = NULL, token = random() WHERE experiment_id = ?;
-- name: end_race
UPDATE races SET state = 'over', winner = ?2 WHERE experiment_id = ?1;

-- name: find_race_variant
SELECT id FROM variants WHERE queue_id = ? AND params = ?;
-- name: find_race_cell
SELECT cells.id
FROM instances
JOIN members ON instance_id = instances.id AND experiment_id = ?1
JOIN cells ON member_id = members.id
WHERE digest = ?2 AND shop = ?3 AND objective = ?4 AND lambda = ?5 AND setups = ?6;
-- name: find_run_id
SELECT id FROM runs WHERE variant_id = ? AND cell_id = ? AND job_order = ? AND seed = ?;
-- name: add_race_run
INSERT INTO race_runs VALUES (?, ?, ?, ?, ?);
-- name: read_race_outcome
SELECT status, value FROM runs WHERE id = ?;
-- name: list_race_runs
SELECT status, value, runs.id, params, error, round, block, variant_id, cell_id, job_order, seed
FROM race_runs JOIN runs ON runs.id = run_id JOIN variants ON variants.id = variant_id
WHERE experiment_id = ? ORDER BY number;
-- name: list_test_runs
SELECT shop, objective, lambda, setups, job_order, status, value, runs.id, error, digest, seed,
       ifnull(reference, best), (SELECT rdi FROM rpd WHERE run_id = runs.id)
FROM queues
CROSS JOIN variants ON variants.queue_id = queues.id
CROSS JOIN runs ON variant_id = variants.id
JOIN cells ON cells.id = cell_id
JOIN members ON members.id = member_id
JOIN instances ON instances.id = instance_id
WHERE queues.experiment_id = ? AND params = ?;

-- name: delete_race_runs
DELETE FROM race_runs
WHERE (experiment_id, number) IN (SELECT experiment_id, number FROM experiments
                                  CROSS JOIN race_runs ON id = experiment_id
                                  WHERE sweep = 'delete' LIMIT ?);
-- name: delete_race_budgets
DELETE FROM race_budgets
WHERE ? AND experiment_id IN (SELECT id FROM experiments WHERE sweep = 'delete');
-- name: delete_races
DELETE FROM races WHERE ? AND experiment_id IN (SELECT id FROM experiments WHERE sweep = 'delete');
