-- Without a log the file can be read from a read-only folder. This fails while a reader is open.
PRAGMA busy_timeout = 200;
PRAGMA journal_mode = DELETE;
