CREATE TABLE teams (
    id         TEXT PRIMARY KEY,
    tenant_id  TEXT NOT NULL REFERENCES tenants ON DELETE CASCADE,
    name       TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    updated_at BIGINT,
    UNIQUE (tenant_id, id)
);

-- Only a member of a team's tenant can be in it, and leaves it with the tenant.
CREATE TABLE team_members (
    id         TEXT PRIMARY KEY,
    tenant_id  TEXT NOT NULL,
    team_id    TEXT NOT NULL,
    user_id    TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    UNIQUE (team_id, user_id),
    FOREIGN KEY (tenant_id, team_id) REFERENCES teams (tenant_id, id) ON DELETE CASCADE,
    FOREIGN KEY (tenant_id, user_id) REFERENCES members (tenant_id, user_id) ON DELETE CASCADE
);
CREATE INDEX team_members_by_user ON team_members (user_id, tenant_id);

CREATE TABLE invitations (
    id         TEXT PRIMARY KEY,
    tenant_id  TEXT NOT NULL REFERENCES tenants ON DELETE CASCADE,
    realm      TEXT NOT NULL,
    email      TEXT NOT NULL,
    role       TEXT NOT NULL,
    team_ids   TEXT, -- joined with commas
    status     TEXT NOT NULL CHECK (status IN ('pending', 'accepted', 'rejected', 'canceled')),
    inviter_id TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    created_at BIGINT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX invitations_by_tenant ON invitations (tenant_id, created_at, id);
CREATE INDEX invitations_by_email ON invitations (email, realm) WHERE status = 'pending';
CREATE INDEX invitations_by_inviter ON invitations (inviter_id);

-- The records of the app's scope tables that each user is assigned to.
CREATE TABLE user_access (
    user_id    TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    table_slug TEXT NOT NULL,
    record_id  TEXT NOT NULL,
    position   BIGINT NOT NULL, -- orders a user's grants, whatever the nodes' clocks say
    created_at BIGINT NOT NULL,
    PRIMARY KEY (user_id, table_slug, record_id)
);
