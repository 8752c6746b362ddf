-- True for a membership that someone else may have made in the user's name.
ALTER TABLE members ADD COLUMN unconfirmed BOOLEAN NOT NULL DEFAULT FALSE;

-- The sessions that have an organization active other than their own tenant.
CREATE INDEX sessions_by_active_organization ON sessions (active_organization_id, created_at, id)
    WHERE active_organization_id <> coalesce(tenant_id, '');
CREATE INDEX ended_sessions_by_active_organization ON ended_sessions (active_organization_id, created_at, id)
    WHERE active_organization_id <> coalesce(tenant_id, '');
