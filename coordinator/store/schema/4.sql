-- Format 4: searches that pace themselves by the clock.

-- RunOutcome::pace, which a replay needs. NULL for a run that has none.
ALTER TABLE runs ADD COLUMN pace BLOB;
