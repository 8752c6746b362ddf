-- The file for PostgreSQL gives the reason. SQLite can add only a column that is not stored in the row.
ALTER TABLE users ADD COLUMN search_text TEXT GENERATED ALWAYS AS (lower(email || ' ' || name)) VIRTUAL;
DROP INDEX users_by_age;
CREATE INDEX users_by_age ON users (realm, created_at, id, search_text);
