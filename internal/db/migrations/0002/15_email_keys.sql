-- email_key is what all spellings of an address have in common. It is NULL for
-- an address in plain ASCII, which is its own key. SQL cannot compute it, so ''
-- marks a row for the server to fill in. The mark stays while an older user has that key.
ALTER TABLE users ADD COLUMN email_key TEXT;
UPDATE users SET email_key = '' WHERE length(email) <> octet_length(email) OR email LIKE '%xn--%';
CREATE UNIQUE INDEX users_by_email_key ON users (email_key, realm) WHERE email_key <> '';
CREATE INDEX users_without_email_key ON users (created_at, id) WHERE email_key = '';
