-- A search for part of a name passes over every user. With its text ready in the index, it need not read their rows.
DROP INDEX users_by_age;
ALTER TABLE users ADD COLUMN search_text TEXT GENERATED ALWAYS AS (lower(email || ' ' || name)) STORED;
CREATE INDEX users_by_age ON users (realm, created_at, id) INCLUDE (search_text);
