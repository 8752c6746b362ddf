-- A search passes over every user. With its text in the index, it need not read their rows.
-- The expression is searchedText in internal/user. PostgreSQL cannot answer from such an index.
DROP INDEX users_by_age;
CREATE INDEX users_by_age ON users (realm, created_at, id, lower(email || ' ' || name));
