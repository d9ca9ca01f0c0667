-- The settings of the writing connection.
PRAGMA journal_mode = WAL;  -- readers do not block it
PRAGMA synchronous = FULL;  -- a commit survives a power cut
PRAGMA journal_size_limit = 67108864;  -- the log shrinks again after a large submission
PRAGMA cache_size = -32768;
PRAGMA temp_store = MEMORY;  -- statements keep their small undo logs off the disk
