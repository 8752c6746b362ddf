-- Times are Unix milliseconds. Ids are text, as imported ones are not UUIDs.

CREATE TABLE tenants (
    id         TEXT PRIMARY KEY,
    name       TEXT NOT NULL,
    slug       TEXT NOT NULL UNIQUE,
    logo       TEXT,
    metadata   TEXT,
    created_at BIGINT NOT NULL,
    policy     TEXT, -- JSON: the rules that differ from the realm's
    modules    TEXT  -- JSON: a list of names
);
CREATE INDEX tenants_by_age ON tenants (created_at, id);

CREATE TABLE users (
    id                TEXT PRIMARY KEY,
    realm             TEXT NOT NULL,
    email             TEXT NOT NULL,
    email_verified    BOOLEAN NOT NULL,
    name              TEXT NOT NULL,
    image             TEXT,
    role              TEXT NOT NULL, -- several are joined with commas
    is_anonymous      BOOLEAN NOT NULL,
    banned            BOOLEAN NOT NULL,
    ban_reason        TEXT,
    ban_expires       BIGINT,
    primary_tenant_id TEXT REFERENCES tenants ON DELETE SET NULL,
    created_at        BIGINT NOT NULL,
    updated_at        BIGINT NOT NULL,
    password_hash     TEXT,
    UNIQUE (realm, email)
);
CREATE INDEX users_by_age ON users (realm, created_at, id);
CREATE INDEX users_by_role ON users (role, realm) WHERE role <> 'user';
CREATE INDEX users_by_primary_tenant ON users (primary_tenant_id) WHERE primary_tenant_id IS NOT NULL;

CREATE TABLE members (
    id         TEXT PRIMARY KEY,
    tenant_id  TEXT NOT NULL REFERENCES tenants ON DELETE CASCADE,
    user_id    TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    role       TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    UNIQUE (tenant_id, user_id)
);
CREATE INDEX members_by_user ON members (user_id);
