CREATE TABLE public.archived_sessions (
    id text NOT NULL COLLATE pg_catalog."C",
    revoked_at bigint NOT NULL,
    record text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.audit_deliveries (
    endpoint_id text NOT NULL COLLATE pg_catalog."C",
    event_id text NOT NULL COLLATE pg_catalog."C",
    event_type text NOT NULL COLLATE pg_catalog."C",
    body text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    failures integer NOT NULL,
    next_try_at bigint,
    last_try_at bigint,
    last_error text COLLATE pg_catalog."C"
);
CREATE TABLE public.audit_events (
    id text NOT NULL COLLATE pg_catalog."C",
    at bigint NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    realm text COLLATE pg_catalog."C",
    actor_type text NOT NULL COLLATE pg_catalog."C",
    actor_id text COLLATE pg_catalog."C",
    user_id text COLLATE pg_catalog."C",
    tenant_id text COLLATE pg_catalog."C",
    session_id text COLLATE pg_catalog."C",
    reason text COLLATE pg_catalog."C",
    details text COLLATE pg_catalog."C",
    "position" bigint DEFAULT 0,
    revoked_until bigint
);
CREATE TABLE public.audit_numbering (
    id integer NOT NULL,
    last_position bigint NOT NULL,
    numbered_from bigint NOT NULL,
    history_until bigint NOT NULL,
    CONSTRAINT audit_numbering_id_check CHECK ((id = 1))
);
CREATE TABLE public.audit_webhooks (
    id text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    configured_at bigint NOT NULL,
    last_success_at bigint,
    last_failure_at bigint,
    last_error text COLLATE pg_catalog."C"
);
CREATE TABLE public.auth_mail_queue (
    id text NOT NULL COLLATE pg_catalog."C",
    secret_id text NOT NULL COLLATE pg_catalog."C",
    sealed text NOT NULL COLLATE pg_catalog."C",
    topic text COLLATE pg_catalog."C",
    tries integer NOT NULL,
    next_try_at bigint NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.email_codes (
    id text NOT NULL COLLATE pg_catalog."C",
    code_hash text NOT NULL COLLATE pg_catalog."C",
    misses integer NOT NULL,
    good_until bigint NOT NULL,
    expires_at bigint NOT NULL,
    slot text COLLATE pg_catalog."C",
    other_misses integer DEFAULT 0 NOT NULL
);
CREATE TABLE public.ended_sessions (
    id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    tenant_id text COLLATE pg_catalog."C",
    auth_method text NOT NULL COLLATE pg_catalog."C",
    platform text NOT NULL COLLATE pg_catalog."C",
    device_id text COLLATE pg_catalog."C",
    user_agent text NOT NULL COLLATE pg_catalog."C",
    ip_address text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL,
    last_active_at bigint NOT NULL,
    expires_at bigint NOT NULL,
    active_organization_id text COLLATE pg_catalog."C",
    active_team_id text COLLATE pg_catalog."C",
    impersonated_by text COLLATE pg_catalog."C",
    modules text COLLATE pg_catalog."C",
    risk_score integer NOT NULL,
    risk_signals text COLLATE pg_catalog."C",
    place text COLLATE pg_catalog."C",
    token_hash text NOT NULL COLLATE pg_catalog."C",
    revoked_at bigint NOT NULL,
    revoked_by_user_id text COLLATE pg_catalog."C",
    revoke_reason text NOT NULL COLLATE pg_catalog."C",
    authenticated_at bigint,
    proofs text COLLATE pg_catalog."C",
    CONSTRAINT ended_sessions_kind_check CHECK ((kind = ANY (ARRAY['cookie'::text, 'token'::text])))
);
CREATE TABLE public.imported_rows (
    kind text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    digest bigint NOT NULL
);
CREATE TABLE public.invitations (
    id text NOT NULL COLLATE pg_catalog."C",
    tenant_id text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    email text NOT NULL COLLATE pg_catalog."C",
    role text NOT NULL COLLATE pg_catalog."C",
    team_ids text COLLATE pg_catalog."C",
    status text NOT NULL COLLATE pg_catalog."C",
    inviter_id text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    expires_at bigint NOT NULL,
    CONSTRAINT invitations_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'accepted'::text, 'rejected'::text, 'canceled'::text])))
);
CREATE TABLE public.known_clients (
    id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    expires_at bigint NOT NULL
);
CREATE TABLE public.members (
    id text NOT NULL COLLATE pg_catalog."C",
    tenant_id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    role text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    unconfirmed boolean DEFAULT false NOT NULL
);
CREATE TABLE public.passkeys (
    id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    name text COLLATE pg_catalog."C",
    credential_id text NOT NULL COLLATE pg_catalog."C",
    public_key text NOT NULL COLLATE pg_catalog."C",
    counter bigint NOT NULL,
    device_type text NOT NULL COLLATE pg_catalog."C",
    backed_up boolean NOT NULL,
    transports text COLLATE pg_catalog."C",
    aaguid text COLLATE pg_catalog."C",
    created_at bigint NOT NULL
);
CREATE TABLE public.provider_logins (
    id text NOT NULL COLLATE pg_catalog."C",
    provider_id text NOT NULL COLLATE pg_catalog."C",
    subject text NOT NULL COLLATE pg_catalog."C",
    sid text COLLATE pg_catalog."C",
    session_id text COLLATE pg_catalog."C",
    expires_at bigint
);
CREATE TABLE public.rate_limits (
    id text NOT NULL COLLATE pg_catalog."C",
    hits integer NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.refresh_chains (
    id bigint NOT NULL,
    session_id text NOT NULL COLLATE pg_catalog."C",
    oldest_at bigint NOT NULL
);
ALTER TABLE public.refresh_chains ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.refresh_chains_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.refresh_history (
    chain_id bigint NOT NULL,
    digest bigint NOT NULL,
    created_at bigint NOT NULL,
    revoked_at bigint NOT NULL,
    "position" integer NOT NULL,
    lifetime integer NOT NULL,
    revoke_reason text COLLATE pg_catalog."C"
);
CREATE TABLE public.schema_version (
    version integer NOT NULL
);
CREATE TABLE public.session_tallies (
    tenant_id text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    chart text NOT NULL COLLATE pg_catalog."C",
    hour bigint NOT NULL,
    label text NOT NULL COLLATE pg_catalog."C",
    count bigint NOT NULL
);
CREATE TABLE public.session_tally_progress (
    id integer NOT NULL,
    tallied_until bigint NOT NULL,
    revision bigint NOT NULL,
    CONSTRAINT session_tally_progress_id_check CHECK ((id = 1))
);
CREATE TABLE public.sessions (
    id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    tenant_id text COLLATE pg_catalog."C",
    auth_method text NOT NULL COLLATE pg_catalog."C",
    platform text NOT NULL COLLATE pg_catalog."C",
    device_id text COLLATE pg_catalog."C",
    user_agent text NOT NULL COLLATE pg_catalog."C",
    ip_address text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL,
    last_active_at bigint NOT NULL,
    expires_at bigint NOT NULL,
    active_organization_id text COLLATE pg_catalog."C",
    active_team_id text COLLATE pg_catalog."C",
    impersonated_by text COLLATE pg_catalog."C",
    modules text COLLATE pg_catalog."C",
    risk_score integer NOT NULL,
    risk_signals text COLLATE pg_catalog."C",
    place text COLLATE pg_catalog."C",
    parent_id text COLLATE pg_catalog."C",
    token_hash text NOT NULL COLLATE pg_catalog."C",
    secret_id text NOT NULL COLLATE pg_catalog."C",
    deadline bigint NOT NULL,
    renew_at bigint,
    is_transient boolean NOT NULL,
    refreshes integer NOT NULL,
    terms text NOT NULL COLLATE pg_catalog."C",
    authenticated_at bigint,
    proofs text COLLATE pg_catalog."C",
    CONSTRAINT sessions_check CHECK (((parent_id IS NULL) = (impersonated_by IS NULL))),
    CONSTRAINT sessions_check1 CHECK (((active_team_id IS NULL) OR (active_organization_id IS NOT NULL))),
    CONSTRAINT sessions_kind_check CHECK ((kind = ANY (ARRAY['cookie'::text, 'token'::text])))
);
CREATE TABLE public.signing_keys (
    id text NOT NULL COLLATE pg_catalog."C",
    algorithm text NOT NULL COLLATE pg_catalog."C",
    sealed_key text NOT NULL COLLATE pg_catalog."C",
    secret_id text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    signs_from bigint NOT NULL
);
CREATE TABLE public.sso_accounts (
    realm text NOT NULL COLLATE pg_catalog."C",
    provider_id text NOT NULL COLLATE pg_catalog."C",
    subject text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    stable_id text COLLATE pg_catalog."C",
    scopes text COLLATE pg_catalog."C",
    sealed_tokens text COLLATE pg_catalog."C",
    updated_at bigint
);
CREATE TABLE public.team_members (
    id text NOT NULL COLLATE pg_catalog."C",
    tenant_id text NOT NULL COLLATE pg_catalog."C",
    team_id text NOT NULL COLLATE pg_catalog."C",
    user_id text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL
);
CREATE TABLE public.teams (
    id text NOT NULL COLLATE pg_catalog."C",
    tenant_id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    updated_at bigint
);
CREATE TABLE public.tenants (
    id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    slug text NOT NULL COLLATE pg_catalog."C",
    logo text COLLATE pg_catalog."C",
    metadata text COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    policy text COLLATE pg_catalog."C",
    modules text COLLATE pg_catalog."C"
);
CREATE TABLE public.tickets (
    id text NOT NULL COLLATE pg_catalog."C",
    purpose text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    subject text NOT NULL COLLATE pg_catalog."C",
    payload text NOT NULL COLLATE pg_catalog."C",
    expires_at bigint NOT NULL
);
CREATE TABLE public.totp_backup_codes (
    user_id text NOT NULL COLLATE pg_catalog."C",
    code_hash text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.totp_secrets (
    user_id text NOT NULL COLLATE pg_catalog."C",
    sealed_key text NOT NULL COLLATE pg_catalog."C",
    secret_id text NOT NULL COLLATE pg_catalog."C",
    last_step bigint NOT NULL,
    imported boolean NOT NULL,
    source_sum bigint,
    created_at bigint NOT NULL
);
CREATE TABLE public.user_access (
    user_id text NOT NULL COLLATE pg_catalog."C",
    table_slug text NOT NULL COLLATE pg_catalog."C",
    record_id text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.users (
    id text NOT NULL COLLATE pg_catalog."C",
    realm text NOT NULL COLLATE pg_catalog."C",
    email text NOT NULL COLLATE pg_catalog."C",
    email_verified boolean NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    image text COLLATE pg_catalog."C",
    role text NOT NULL COLLATE pg_catalog."C",
    is_anonymous boolean NOT NULL,
    banned boolean NOT NULL,
    ban_reason text COLLATE pg_catalog."C",
    ban_expires bigint,
    primary_tenant_id text COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL,
    password_hash text COLLATE pg_catalog."C",
    email_key text COLLATE pg_catalog."C",
    two_factor_enabled boolean DEFAULT false NOT NULL
);
INSERT INTO public.archived_sessions VALUES ('01a2a97f-6c42-7155-ab09-062db3de88c2', 1577836800000, '{"id":"01a2a97f-6c42-7155-ab09-062db3de88c2","userId":"01a2a97f-6c35-72b4-a2e2-670c0ac117fb","realm":"main","kind":"token","tenantId":"01a2a97f-6c37-77d4-97b5-8bff340f77f8","authMethod":"external","platform":"other","deviceId":null,"userAgent":"","ipAddress":"","createdAt":"2020-01-01T00:00:00.000Z","updatedAt":"2020-01-01T00:00:00.000Z","lastActiveAt":"2020-01-01T00:00:00.000Z","expiresAt":"2020-03-31T00:00:00.000Z","authenticatedAt":"2020-01-01T00:00:00.000Z","secondFactor":false,"activeOrganizationId":"01a2a97f-6c37-77d4-97b5-8bff340f77f8","activeTeamId":null,"impersonatedBy":null,"modules":["billing"],"risk":{"score":0,"signals":[]},"isRevoked":true,"revokedAt":"2020-01-01T00:00:00.000Z","revokedByUserId":null,"revokeReason":"USER_LOGOUT"}');
INSERT INTO public.audit_deliveries VALUES ('hook', 'event-1', 'session.created', '{}', 1577926800000, 1, 1609462800000, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c1c-70f5-a7b8-b6273bf4a061', 1798140029000, 'key.created', NULL, 'system', NULL, NULL, NULL, NULL, NULL, '{"alg":"EdDSA","kid":"01a2a97f-6c1b-7f38-a6da-0423f323d764","othersRevoked":"false","signsFrom":"2026-12-24T19:20:29.000Z"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c1f-7723-86f0-9ea5f48f8453', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2a97f-6c1e-782c-877c-70719d86514c', NULL, NULL, NULL, '{"role":"admin"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c36-75ed-854e-cc14b5763d76', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c38-7296-ac0c-df3b84f2fb84', 1577836800000, 'tenant.created', NULL, 'service', NULL, NULL, '01a2a97f-6c37-77d4-97b5-8bff340f77f8', NULL, NULL, '{"slug":"acme"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c3a-799e-b329-022c4a405dd6', 1577836800000, 'member.added', 'main', 'service', NULL, '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', NULL, NULL, '{"role":"owner"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c3b-7673-a96f-60803b83171a', 1577836800000, 'tenant.config_changed', NULL, 'service', NULL, NULL, '01a2a97f-6c37-77d4-97b5-8bff340f77f8', NULL, NULL, '{"maxConcurrentSessions":"9","modules":"[\"billing\"]","updateAge":"\"10m\""}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c3c-7627-8cce-da5012c5e8f7', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2a97f-6c3c-701b-88bd-0fa29fa9a1f1', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c3d-751e-a185-ab3aaa17384b', 1577836800000, 'user.deactivated', 'main', 'service', NULL, '01a2a97f-6c3c-701b-88bd-0fa29fa9a1f1', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c40-713b-987c-6d0232ce2cad', 1577836800000, 'access.granted', 'main', 'service', NULL, '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', NULL, NULL, NULL, '{"recordId":"client-1","table":"clients"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c43-7d0a-8af8-b36e9aea3560', 1577836800000, 'session.created', 'main', 'service', NULL, '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', '01a2a97f-6c42-7155-ab09-062db3de88c2', NULL, '{"ipAddress":"","kind":"token","method":"external","platform":"other"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c46-7f29-9fc9-2704902e22e3', 1577836800000, 'session.ended', 'main', 'user', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', '01a2a97f-6c42-7155-ab09-062db3de88c2', 'USER_LOGOUT', NULL, NULL, 1577837710000);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c54-7a01-9ab7-5429cca50074', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', '01a2a97f-6c53-7f17-b5d1-13bfc0350d61', NULL, '{"ipAddress":"203.0.113.7","kind":"token","method":"external","platform":"ios"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c7f-751c-b8e8-bf749ade3a08', 1577926800000, 'session.created', 'main', 'user', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', '01a2a97f-6c7e-79a4-8dbe-45cbb27188b4', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c7f-7541-b4a5-e77a8b95022c', 1577926800000, 'session.high_risk', 'main', 'system', NULL, '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', '01a2a97f-6c7e-79a4-8dbe-45cbb27188b4', NULL, '{"score":"60","signals":"NEW_DEVICE,NEW_PLATFORM,NEW_NETWORK"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c82-7735-a26f-69460374e80d', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', '01a2a97f-6c81-7b9a-891f-f449388760e9', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c83-7ad2-864d-4611c0130f26', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2a97f-6c1e-782c-877c-70719d86514c', NULL, '01a2a97f-6c83-733d-849d-689a5449bae7', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c85-7404-9bf4-053b21936607', 1577926800000, 'session.ended', 'main', 'user', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', '01a2a97f-6c81-7b9a-891f-f449388760e9', 'USER_LOGOUT', NULL, NULL, 1577927710000);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c88-7b81-941a-92e0f423e2c1', 1577926800000, 'session.created', 'main', 'admin', '01a2a97f-6c1e-782c-877c-70719d86514c', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', '01a2a97f-6c88-7259-80f7-a77b3c08bffd', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"impersonation","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c8a-7397-8f80-4dfbe2b6bd8c', 1577926800000, 'user.created', 'main', 'user', '01a2a97f-6c89-7caa-88ec-cd01a25eadda', '01a2a97f-6c89-7caa-88ec-cd01a25eadda', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6c8b-7147-9f12-3c128ed084ff', 1577926800000, 'session.created', 'main', 'user', '01a2a97f-6c89-7caa-88ec-cd01a25eadda', '01a2a97f-6c89-7caa-88ec-cd01a25eadda', NULL, '01a2a97f-6c8a-78cb-824a-59ec2de0e221', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"anonymous","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6ca1-78b0-8969-a980775ba02a', 1577926800000, 'user.created', 'client', 'user', '01a2a97f-6ca0-7b64-9fe3-b37de7415505', '01a2a97f-6ca0-7b64-9fe3-b37de7415505', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6ca2-79ba-acc4-c4ed9127d07f', 1577926800000, 'session.created', 'client', 'user', '01a2a97f-6ca0-7b64-9fe3-b37de7415505', '01a2a97f-6ca0-7b64-9fe3-b37de7415505', NULL, '01a2a97f-6ca2-74a8-b0bf-c1d21841e74f', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6ca5-708c-b9b7-bc8a75154342', 1577926800000, 'team.created', NULL, 'admin', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', NULL, '01a2a97f-6c37-77d4-97b5-8bff340f77f8', NULL, NULL, '{"name":"Audit","teamId":"01a2a97f-6ca5-707e-b916-4e6342d4e131"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6ca8-75ba-9767-d6e6a62dc542', 1577926800000, 'team.member_added', 'main', 'admin', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', NULL, NULL, '{"name":"Audit","teamId":"01a2a97f-6ca5-707e-b916-4e6342d4e131"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6cad-753f-a0e3-b874de34d21b', 1577926800000, 'invitation.sent', 'main', 'admin', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', NULL, '01a2a97f-6c37-77d4-97b5-8bff340f77f8', NULL, NULL, '{"email":"grace@example.test","role":"member"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6cc8-7080-a877-f43d07855918', 1577926800000, 'user.created', 'main', 'service', NULL, '01a2a97f-6cc7-76ca-bb57-459b1d76a437', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6cc9-748c-a6db-8e1a3fe050e5', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2a97f-6cc7-76ca-bb57-459b1d76a437', NULL, '01a2a97f-6cc8-7e5d-b8d6-58ae38bb5556', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6cfc-793b-b122-5927b98bb5fe', 1577926800000, 'user.second_factor_added', 'main', 'user', '01a2a97f-6cc7-76ca-bb57-459b1d76a437', '01a2a97f-6cc7-76ca-bb57-459b1d76a437', NULL, '01a2a97f-6cc8-7e5d-b8d6-58ae38bb5556', NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a97f-6cfd-725e-b4b7-280989f44200', 1577926800000, 'session.reauthenticated', 'main', 'user', '01a2a97f-6cc7-76ca-bb57-459b1d76a437', '01a2a97f-6cc7-76ca-bb57-459b1d76a437', NULL, '01a2a97f-6cc8-7e5d-b8d6-58ae38bb5556', NULL, '{"method":"twoFactor"}', NULL, NULL);
INSERT INTO public.audit_numbering VALUES (1, 0, 1577926800000, 1577926800000);
INSERT INTO public.audit_webhooks VALUES ('hook', 0, 1577926800000, NULL, NULL, NULL);
INSERT INTO public.auth_mail_queue VALUES ('mail-1', 'other', 'sealed', NULL, 1, 1609462800000, 1609462800000);
INSERT INTO public.email_codes VALUES ('823fc69d0f7ca6f3955bbb5b5f42b4015c34c66b6bf499687c5fe8bfd4f221dc', 'b944bd6ef6e7c0455f19eeb385cfba38d36353b3af4ecd7c0effae2752047158', 0, 1577927100000, 1577930400000, '716dc401c62c466318b8f118319eed505a2553ce7762329edfbfc43065c7248d', 0);
INSERT INTO public.ended_sessions VALUES ('01a2a97f-6c81-7b9a-891f-f449388760e9', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 'main', 'cookie', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2a97f-6c37-77d4-97b5-8bff340f77f8', NULL, NULL, '["billing"]', 30, '["NEW_DEVICE"]', NULL, '0e163e3e8f4c9dc754719a442d54b09d39d3a399cadd2ebabfb0c69a32738284', 1577926800000, NULL, 'USER_LOGOUT', NULL, NULL);
INSERT INTO public.imported_rows VALUES ('passkeys', 'passkey-1', 'main', 1);
INSERT INTO public.invitations VALUES ('eb7e732d-8046-44f1-850a-6ef4d62b30a3', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', 'main', 'grace@example.test', 'member', '01a2a97f-6ca5-707e-b916-4e6342d4e131', 'pending', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 1577926800000, 1578099600000);
INSERT INTO public.known_clients VALUES ('accfb3240bb79979da627bd19d6d80230986af93d93170d7ba67bf3a5ca8cae9', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 1612486800000);
INSERT INTO public.known_clients VALUES ('92eb6915aa4b7444dea58e1328a09251b9ff2cb3aba6c1a0d9308f5e1142d9f1', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 1612486800000);
INSERT INTO public.known_clients VALUES ('bc69335c23967a81bd56dfdb9e23032545a87a1be26a474a182b2c85e8dedd0a', '01a2a97f-6c89-7caa-88ec-cd01a25eadda', 1612486800000);
INSERT INTO public.known_clients VALUES ('9e6245c7414dff889766231805bd8d31b05661900f6ba49201e44429f459c230', '01a2a97f-6c89-7caa-88ec-cd01a25eadda', 1612486800000);
INSERT INTO public.known_clients VALUES ('24f2d2a9969acacc546c8c6407d68903d627a5d9ab9d0bb20c4379cd56a3814e', '01a2a97f-6ca0-7b64-9fe3-b37de7415505', 1612486800000);
INSERT INTO public.known_clients VALUES ('3d5b682ba63d8e767e2e434122f2d49eb402e7f99d5f9742ad76463e28871cbb', '01a2a97f-6ca0-7b64-9fe3-b37de7415505', 1612486800000);
INSERT INTO public.members VALUES ('01a2a97f-6c39-7def-a638-b58b79c5640c', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 'owner', 1577836800000, false);
INSERT INTO public.passkeys VALUES ('passkey-1', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 'Laptop', 'dGhlIGZpeHR1cmUncyBwYXNza2V5', 'pAEBAycgBiFYIOphMXgFVcSFBBNjSeRZdIeImHHQHLFA99cHW/VgXSuc', 0, 'singleDevice', false, 'internal', NULL, 1577926800000);
INSERT INTO public.provider_logins VALUES ('login-1', 'corp', 'ada', NULL, NULL, 1609462800000);
INSERT INTO public.rate_limits VALUES ('9244ff5f51a4ffa5ba795b4a929d7c22', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('4eb8b95898b3b8bf402241a78970c00f', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('ce39ca54a0dc247737b04c429c1f11e7', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('064b93a3c23287daad7b38d0c2246e16', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('bc10a570bca66be00b60bff35450fc09', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('fd0af17c9d4250de51bb2ce92e1fb5ab', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('ab514f52846adfb566f41f9f409ce600', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('b126aeff6efc216a8ca143fd0f8db65c', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('5ce9ef1ff2d45b71e93ff43dec6154e7', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('821752d9324c8ee9e4c68d40eaf3dd8e', 1, 1577930400000);
INSERT INTO public.refresh_chains OVERRIDING SYSTEM VALUE VALUES (1, '01a2a97f-6c42-7155-ab09-062db3de88c2', 1577836800000);
INSERT INTO public.refresh_chains OVERRIDING SYSTEM VALUE VALUES (2, '01a2a97f-6c53-7f17-b5d1-13bfc0350d61', 1577926800000);
INSERT INTO public.refresh_history VALUES (1, 219116319566507103, 1577836800000, 1577836800000, 0, 604800, 'USER_LOGOUT');
INSERT INTO public.refresh_history VALUES (2, 3391419827716422735, 1577926800000, 1577926800000, 0, 604800, NULL);
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.session_tallies VALUES ('01a2a97f-6c37-77d4-97b5-8bff340f77f8', 'main', 'sign-ins', 1577836800000, 'external', 1);
INSERT INTO public.session_tallies VALUES ('', 'main', 'sign-ins', 1577836800000, 'external', 1);
INSERT INTO public.session_tallies VALUES ('', 'main', 'endings', 1577836800000, 'USER_LOGOUT', 1);
INSERT INTO public.session_tallies VALUES ('01a2a97f-6c37-77d4-97b5-8bff340f77f8', 'main', 'endings', 1577836800000, 'USER_LOGOUT', 1);
INSERT INTO public.session_tally_progress VALUES (1, 1577840400000, 1);
INSERT INTO public.sessions VALUES ('01a2a97f-6c53-7f17-b5d1-13bfc0350d61', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 'main', 'token', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', 'external', 'ios', 'phone', '', '203.0.113.7', 1577926800000, 1577926800000, 1577926800000, 1585702800000, '01a2a97f-6c37-77d4-97b5-8bff340f77f8', NULL, NULL, '["billing"]', 0, NULL, NULL, NULL, '40d1cd1446ea9c6d6f2ae95985ccee37898f5658e21ac227222775511c643532', '005f861d002e', 1578531600000, NULL, false, 1, '{"access":900000,"refresh":604800000,"idle":2592000000,"reuseGrace":30000}', NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2a97f-6c83-733d-849d-689a5449bae7', '01a2a97f-6c1e-782c-877c-70719d86514c', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'e469ac8214945982b3d5059c463b6639358104c6f16bd6245c4f184e48668d3a', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2a97f-6c88-7259-80f7-a77b3c08bffd', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 'main', 'cookie', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', 'impersonation', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1577930400000, '01a2a97f-6c37-77d4-97b5-8bff340f77f8', NULL, '01a2a97f-6c1e-782c-877c-70719d86514c', '["billing"]', 0, NULL, NULL, '01a2a97f-6c83-733d-849d-689a5449bae7', 'fd40d59f779f80ddb08da1bcca2478ffb8e2ad763e97c5a6df1f71b7382b1648', '005f861d002e', 1577930400000, NULL, true, 0, '{"access":900000}', NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2a97f-6c8a-78cb-824a-59ec2de0e221', '01a2a97f-6c89-7caa-88ec-cd01a25eadda', 'main', 'cookie', NULL, 'anonymous', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '20fafc5b9417f63feec08f49df8b57b2d14c2622b2221f533f54666064959e3c', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2a97f-6ca2-74a8-b0bf-c1d21841e74f', '01a2a97f-6ca0-7b64-9fe3-b37de7415505', 'client', 'cookie', NULL, 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578013200000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '2d6343f2852a51215e472907b5c6f36507ed751f52fe681acce9d06dd5451d3d', '005f861d002e', 1578013200000, NULL, true, 0, '{"access":900000}', NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2a97f-6c7e-79a4-8dbe-45cbb27188b4', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 'main', 'cookie', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2a97f-6c37-77d4-97b5-8bff340f77f8', '01a2a97f-6ca5-707e-b916-4e6342d4e131', NULL, '["billing"]', 60, '["NEW_DEVICE","NEW_PLATFORM","NEW_NETWORK"]', NULL, NULL, 'bb2bd22d3c80466afd0a6fdd596eadaf88fce17b3c8e50aeb3b77c741889d482', '005f861d002e', 1578531600000, 1577927400000, false, 0, '{"slide":604800000,"renewAfter":600000,"access":900000}', NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2a97f-6cc8-7e5d-b8d6-58ae38bb5556', '01a2a97f-6cc7-76ca-bb57-459b1d76a437', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '350aa2db9c5df5baa48d04eacf4e39ee252d297ecf2201071c70dafb577f0888', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', 1577926800000, 'otp mfa');
INSERT INTO public.signing_keys VALUES ('01a2a97f-6c1b-7f38-a6da-0423f323d764', 'EdDSA', 'YM4xY12oZiclwHNms_dBUXr_6CLpZ6E29qx0u2ASIEdlUxA_o_-LIthoDP3LCEZexOc3zFgZ-wTGuN1mWIQm6C8j9_fpBzbm_qlgoQ', '005f861d002e', 1798140029000, 1798140029000);
INSERT INTO public.sso_accounts VALUES ('main', 'corp', 'ada', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 1577926800000, NULL, NULL, NULL, NULL);
INSERT INTO public.team_members VALUES ('01a2a97f-6ca8-75a8-830e-542567e8af14', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', '01a2a97f-6ca5-707e-b916-4e6342d4e131', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 1577926800000);
INSERT INTO public.teams VALUES ('01a2a97f-6ca5-707e-b916-4e6342d4e131', '01a2a97f-6c37-77d4-97b5-8bff340f77f8', 'Audit', 1577926800000, 1577926800000);
INSERT INTO public.tenants VALUES ('01a2a97f-6c37-77d4-97b5-8bff340f77f8', 'Acme', 'acme', NULL, NULL, 1577836800000, '{"updateAge":600,"maxConcurrentSessions":9,"setByTenant":[]}', '["billing"]');
INSERT INTO public.tickets VALUES ('a951aa872cc98ad310fb06f1f8630e04f99eb8ec599f5a4a08038c03247e68f0', 'first admin', 'main', 'first admin', '', 1798143629000);
INSERT INTO public.tickets VALUES ('a6971d58b4beb57651622248cb2341bcb218a4db852f90b1a60f074467af69ef', 'verify address at sign-in', 'client', '01a2a97f-6ca0-7b64-9fe3-b37de7415505', 'ada@example.test', 1577930400000);
INSERT INTO public.tickets VALUES ('9d81d72e6cc88ae3cf272227b77ac6b752d7f48d57b433b0fe64ec5a29053c12', 'reset password', 'main', '01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 'ada@example.test', 1577930400000);
INSERT INTO public.tickets VALUES ('e9b3fa24ca0fde318495aa3d3e0c2d405b59c7fddf61c47575414dbfefff9041', 'replaced session token', 'main', '01a2a97f-6cc8-7e5d-b8d6-58ae38bb5556', '', 1578531600000);
INSERT INTO public.totp_backup_codes VALUES ('01a2a97f-6cc7-76ca-bb57-459b1d76a437', '10f24db9cfbcc842ffc0ee4c50788c4d1dcd60d4fe47157de4f308401db943dd');
INSERT INTO public.totp_backup_codes VALUES ('01a2a97f-6cc7-76ca-bb57-459b1d76a437', 'ce41db266a038e4afbeffca218698a91ce049675b1b91e9c0ada4828f35fa141');
INSERT INTO public.totp_backup_codes VALUES ('01a2a97f-6cc7-76ca-bb57-459b1d76a437', '95b1ae832068a09387067b7952b174c869687ede322aa4c7e7ff946000cc84d6');
INSERT INTO public.totp_backup_codes VALUES ('01a2a97f-6cc7-76ca-bb57-459b1d76a437', '348ffee24327e7ca068bf0bdf9eb805b7f99e4c7cb8daaeba9680e66feb0e38d');
INSERT INTO public.totp_backup_codes VALUES ('01a2a97f-6cc7-76ca-bb57-459b1d76a437', '3a43854799940dd991d2e065dc62a4fbfefdf13954f2fbf44108688583cb1461');
INSERT INTO public.totp_backup_codes VALUES ('01a2a97f-6cc7-76ca-bb57-459b1d76a437', '987df0feb3af7460e354d6f45cdbdabe75daa0a6ac635de046f5d1eae57367bd');
INSERT INTO public.totp_backup_codes VALUES ('01a2a97f-6cc7-76ca-bb57-459b1d76a437', 'bb0fe5c3807ab8b3e9fadd1dcc90848883dd190f0700a7f5c274bd0745979269');
INSERT INTO public.totp_backup_codes VALUES ('01a2a97f-6cc7-76ca-bb57-459b1d76a437', 'f8b80e06736f0dc8aebd076714fe167f365b83a20f13b35d845237e8ece45fd4');
INSERT INTO public.totp_backup_codes VALUES ('01a2a97f-6cc7-76ca-bb57-459b1d76a437', 'cb7526128a8904f05cff1433f2da33abee5de1491bf49d9c9fe428d24631eed8');
INSERT INTO public.totp_backup_codes VALUES ('01a2a97f-6cc7-76ca-bb57-459b1d76a437', 'a5c4b38b3d5af7ffc5eaebc9e947cd04ed752dc33af23c6d0ed885fc9619d2d1');
INSERT INTO public.totp_secrets VALUES ('01a2a97f-6cc7-76ca-bb57-459b1d76a437', 'CB0ibu_Lfd0mgWku5hxfO5QXvKJ0cO_8LjPSUKLwn7JBgSR23ziYGkgsxsvM1vUv', '005f861d002e', 52597560, false, NULL, 1577926800000);
INSERT INTO public.user_access VALUES ('01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 'clients', 'client-1', 1, 1577836800000);
INSERT INTO public.users VALUES ('01a2a97f-6c1e-782c-877c-70719d86514c', 'main', 'admin@example.test', true, '', NULL, 'admin', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL, NULL, false);
INSERT INTO public.users VALUES ('01a2a97f-6c35-72b4-a2e2-670c0ac117fb', 'main', 'ada@example.test', true, 'Ada Ünïcode 😀', NULL, 'user', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, '$argon2id$v=19$m=19456,t=2,p=1$mgx5ZAUONIgrq2b0OKyGvQ$q35VdTr1h152gqQlGOhIESnheesnYR9XKZMU984WBK4', NULL, false);
INSERT INTO public.users VALUES ('01a2a97f-6c3c-701b-88bd-0fa29fa9a1f1', 'main', 'banned@example.test', true, '', NULL, 'user', false, true, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL, NULL, false);
INSERT INTO public.users VALUES ('01a2a97f-6c89-7caa-88ec-cd01a25eadda', 'main', 'rebl7mzml3f32rps2z5twzelyt@anonymous.placeholder.invalid', false, 'Anonymous', NULL, 'user', true, false, NULL, NULL, NULL, 1577926800000, 1577926800000, NULL, NULL, false);
INSERT INTO public.users VALUES ('01a2a97f-6ca0-7b64-9fe3-b37de7415505', 'client', 'ada@example.test', false, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$WhAtZeONrbVvQo9EUS3NCQ$HykFvjijWhAljPODm9iPGdtsu53058+q/0UEuZi1RYE', NULL, false);
INSERT INTO public.users VALUES ('01a2a97f-6cc7-76ca-bb57-459b1d76a437', 'main', 'grace.hopper@example.test', true, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$bf2xGiAIwWtGUTsl1B5+UA$3J3tLWRSdrGQJ+zBVrHDLjz37PlANdumVDbQg8qrMz4', NULL, true);
ALTER TABLE ONLY public.archived_sessions
    ADD CONSTRAINT archived_sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.audit_deliveries
    ADD CONSTRAINT audit_deliveries_pkey PRIMARY KEY (endpoint_id, event_id);
ALTER TABLE ONLY public.audit_events
    ADD CONSTRAINT audit_events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.audit_numbering
    ADD CONSTRAINT audit_numbering_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.audit_webhooks
    ADD CONSTRAINT audit_webhooks_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auth_mail_queue
    ADD CONSTRAINT auth_mail_queue_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.email_codes
    ADD CONSTRAINT email_codes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.ended_sessions
    ADD CONSTRAINT ended_sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.imported_rows
    ADD CONSTRAINT imported_rows_pkey PRIMARY KEY (kind, id);
ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.known_clients
    ADD CONSTRAINT known_clients_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_tenant_id_user_id_key UNIQUE (tenant_id, user_id);
ALTER TABLE ONLY public.passkeys
    ADD CONSTRAINT passkeys_credential_id_key UNIQUE (credential_id);
ALTER TABLE ONLY public.passkeys
    ADD CONSTRAINT passkeys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.provider_logins
    ADD CONSTRAINT provider_logins_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.rate_limits
    ADD CONSTRAINT rate_limits_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.refresh_chains
    ADD CONSTRAINT refresh_chains_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.refresh_chains
    ADD CONSTRAINT refresh_chains_session_id_key UNIQUE (session_id);
ALTER TABLE ONLY public.refresh_history
    ADD CONSTRAINT refresh_history_pkey PRIMARY KEY (chain_id, "position");
ALTER TABLE ONLY public.schema_version
    ADD CONSTRAINT schema_version_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.session_tallies
    ADD CONSTRAINT session_tallies_pkey PRIMARY KEY (tenant_id, realm, chart, hour, label);
ALTER TABLE ONLY public.session_tally_progress
    ADD CONSTRAINT session_tally_progress_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_token_hash_key UNIQUE (token_hash);
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sso_accounts
    ADD CONSTRAINT sso_accounts_pkey PRIMARY KEY (realm, provider_id, subject);
ALTER TABLE ONLY public.team_members
    ADD CONSTRAINT team_members_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.team_members
    ADD CONSTRAINT team_members_team_id_user_id_key UNIQUE (team_id, user_id);
ALTER TABLE ONLY public.teams
    ADD CONSTRAINT teams_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.teams
    ADD CONSTRAINT teams_tenant_id_id_key UNIQUE (tenant_id, id);
ALTER TABLE ONLY public.tenants
    ADD CONSTRAINT tenants_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.tenants
    ADD CONSTRAINT tenants_slug_key UNIQUE (slug);
ALTER TABLE ONLY public.tickets
    ADD CONSTRAINT tickets_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.totp_backup_codes
    ADD CONSTRAINT totp_backup_codes_pkey PRIMARY KEY (user_id, code_hash);
ALTER TABLE ONLY public.totp_secrets
    ADD CONSTRAINT totp_secrets_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.user_access
    ADD CONSTRAINT user_access_pkey PRIMARY KEY (user_id, table_slug, record_id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_realm_email_key UNIQUE (realm, email);
CREATE INDEX archived_sessions_by_end ON public.archived_sessions USING btree (revoked_at, id);
CREATE INDEX audit_deliveries_due ON public.audit_deliveries USING btree (endpoint_id, next_try_at);
CREATE INDEX audit_deliveries_failed ON public.audit_deliveries USING btree (endpoint_id, created_at, event_id) WHERE (failures > 0);
CREATE INDEX audit_events_by_age ON public.audit_events USING btree (at, id);
CREATE INDEX audit_events_by_position ON public.audit_events USING btree ("position") WHERE ("position" > 0);
CREATE INDEX audit_events_by_session ON public.audit_events USING btree (session_id, at, id) WHERE (session_id IS NOT NULL);
CREATE INDEX audit_events_by_tenant ON public.audit_events USING btree (tenant_id, at, id) WHERE (tenant_id IS NOT NULL);
CREATE INDEX audit_events_by_type ON public.audit_events USING btree (type, at) WHERE (type <> 'session.created'::text);
CREATE INDEX audit_events_by_user ON public.audit_events USING btree (user_id, at, id) WHERE (user_id IS NOT NULL);
CREATE INDEX audit_events_revocations ON public.audit_events USING btree (revoked_until, id) WHERE (revoked_until IS NOT NULL);
CREATE INDEX audit_events_unnumbered ON public.audit_events USING btree (at, id) WHERE ("position" IS NULL);
CREATE INDEX auth_mail_queue_by_next_try ON public.auth_mail_queue USING btree (next_try_at, id);
CREATE INDEX auth_mail_queue_by_topic ON public.auth_mail_queue USING btree (topic) WHERE (topic IS NOT NULL);
CREATE INDEX email_codes_by_expiry ON public.email_codes USING btree (expires_at);
CREATE INDEX email_codes_by_slot ON public.email_codes USING btree (slot);
CREATE INDEX ended_sessions_at_risk ON public.ended_sessions USING btree (created_at, id) WHERE (risk_score >= 60);
CREATE INDEX ended_sessions_by_active_organization ON public.ended_sessions USING btree (active_organization_id, created_at, id) WHERE (active_organization_id <> COALESCE(tenant_id, ''::text));
CREATE INDEX ended_sessions_by_address ON public.ended_sessions USING btree (ip_address, created_at, id);
CREATE INDEX ended_sessions_by_age ON public.ended_sessions USING btree (created_at, id);
CREATE INDEX ended_sessions_by_end ON public.ended_sessions USING btree (revoked_at);
CREATE INDEX ended_sessions_by_group ON public.ended_sessions USING btree ((((((realm || ' '::text) || platform) ||
CASE
    WHEN (risk_score > 0) THEN ' 1 '::text
    ELSE ' 0 '::text
END) || auth_method)), ((created_at + 0)));
CREATE INDEX ended_sessions_by_tenant ON public.ended_sessions USING btree (tenant_id, created_at, id) WHERE (tenant_id IS NOT NULL);
CREATE INDEX ended_sessions_by_token ON public.ended_sessions USING btree (token_hash);
CREATE INDEX ended_sessions_by_user ON public.ended_sessions USING btree (user_id, created_at, id);
CREATE INDEX invitations_by_email ON public.invitations USING btree (email, realm) WHERE (status = 'pending'::text);
CREATE INDEX invitations_by_inviter ON public.invitations USING btree (inviter_id);
CREATE INDEX invitations_by_tenant ON public.invitations USING btree (tenant_id, created_at, id);
CREATE INDEX known_clients_by_expiry ON public.known_clients USING btree (expires_at);
CREATE INDEX known_clients_by_user ON public.known_clients USING btree (user_id, expires_at);
CREATE INDEX members_by_user ON public.members USING btree (user_id);
CREATE INDEX passkeys_by_user ON public.passkeys USING btree (user_id);
CREATE INDEX provider_logins_by_expiry ON public.provider_logins USING btree (expires_at) WHERE (expires_at IS NOT NULL);
CREATE INDEX provider_logins_by_session ON public.provider_logins USING btree (session_id);
CREATE INDEX provider_logins_by_sid ON public.provider_logins USING btree (provider_id, sid) WHERE (sid IS NOT NULL);
CREATE INDEX provider_logins_by_subject ON public.provider_logins USING btree (provider_id, subject);
CREATE INDEX rate_limits_by_expiry ON public.rate_limits USING btree (expires_at);
CREATE INDEX refresh_chains_by_age ON public.refresh_chains USING btree (oldest_at);
CREATE INDEX refresh_history_by_digest ON public.refresh_history USING btree (digest);
CREATE INDEX session_tallies_by_hour ON public.session_tallies USING btree (hour);
CREATE INDEX sessions_at_risk ON public.sessions USING btree (created_at, id) WHERE (risk_score >= 60);
CREATE INDEX sessions_by_active_organization ON public.sessions USING btree (active_organization_id, created_at, id) WHERE (active_organization_id <> COALESCE(tenant_id, ''::text));
CREATE INDEX sessions_by_address ON public.sessions USING btree (ip_address, created_at, id);
CREATE INDEX sessions_by_age ON public.sessions USING btree (created_at, id);
CREATE INDEX sessions_by_deadline ON public.sessions USING btree (deadline);
CREATE INDEX sessions_by_group ON public.sessions USING btree ((((((realm || ' '::text) || platform) ||
CASE
    WHEN (risk_score > 0) THEN ' 1 '::text
    ELSE ' 0 '::text
END) || auth_method)), ((created_at + 0)));
CREATE INDEX sessions_by_parent ON public.sessions USING btree (parent_id) WHERE (parent_id IS NOT NULL);
CREATE INDEX sessions_by_tenant ON public.sessions USING btree (tenant_id, created_at, id) WHERE (tenant_id IS NOT NULL);
CREATE INDEX sessions_by_user ON public.sessions USING btree (user_id, created_at, id);
CREATE INDEX sso_accounts_by_stable_id ON public.sso_accounts USING btree (realm, provider_id, stable_id) WHERE (stable_id IS NOT NULL);
CREATE INDEX sso_accounts_by_user ON public.sso_accounts USING btree (user_id);
CREATE INDEX team_members_by_user ON public.team_members USING btree (user_id, tenant_id);
CREATE INDEX tenants_by_age ON public.tenants USING btree (created_at, id);
CREATE INDEX tickets_by_expiry ON public.tickets USING btree (expires_at);
CREATE INDEX tickets_by_subject ON public.tickets USING btree (subject, purpose);
CREATE INDEX totp_secrets_by_secret ON public.totp_secrets USING btree (secret_id);
CREATE INDEX users_anonymous ON public.users USING btree (id) WHERE is_anonymous;
CREATE INDEX users_by_age ON public.users USING btree (realm, created_at, id);
CREATE UNIQUE INDEX users_by_email_key ON public.users USING btree (email_key, realm) WHERE (email_key <> ''::text);
CREATE INDEX users_by_primary_tenant ON public.users USING btree (primary_tenant_id) WHERE (primary_tenant_id IS NOT NULL);
CREATE INDEX users_by_role ON public.users USING btree (role, realm) WHERE (role <> 'user'::text);
CREATE INDEX users_without_email_key ON public.users USING btree (created_at, id) WHERE (email_key = ''::text);
ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_inviter_id_fkey FOREIGN KEY (inviter_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.known_clients
    ADD CONSTRAINT known_clients_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.passkeys
    ADD CONSTRAINT passkeys_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.provider_logins
    ADD CONSTRAINT provider_logins_session_id_fkey FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.sso_accounts
    ADD CONSTRAINT sso_accounts_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.team_members
    ADD CONSTRAINT team_members_tenant_id_team_id_fkey FOREIGN KEY (tenant_id, team_id) REFERENCES public.teams(tenant_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY public.team_members
    ADD CONSTRAINT team_members_tenant_id_user_id_fkey FOREIGN KEY (tenant_id, user_id) REFERENCES public.members(tenant_id, user_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.teams
    ADD CONSTRAINT teams_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.totp_backup_codes
    ADD CONSTRAINT totp_backup_codes_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.totp_secrets
    ADD CONSTRAINT totp_secrets_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.user_access
    ADD CONSTRAINT user_access_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_primary_tenant_id_fkey FOREIGN KEY (primary_tenant_id) REFERENCES public.tenants(id) ON DELETE SET NULL;
