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
    app_fields text COLLATE pg_catalog."C",
    key_id text COLLATE pg_catalog."C",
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
    app_fields text COLLATE pg_catalog."C",
    key_id text COLLATE pg_catalog."C",
    public_key text COLLATE pg_catalog."C",
    key_refused_at bigint,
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
    two_factor_enabled boolean DEFAULT false NOT NULL,
    app_fields text COLLATE pg_catalog."C"
);
INSERT INTO public.archived_sessions VALUES ('01a2a9a0-3734-722a-99c3-8f101561953a', 1577836800000, '{"id":"01a2a9a0-3734-722a-99c3-8f101561953a","userId":"01a2a9a0-370c-79eb-8b22-bc9227af2617","realm":"main","kind":"token","tenantId":"01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd","authMethod":"external","platform":"other","deviceId":null,"userAgent":"","ipAddress":"","createdAt":"2020-01-01T00:00:00.000Z","updatedAt":"2020-01-01T00:00:00.000Z","lastActiveAt":"2020-01-01T00:00:00.000Z","expiresAt":"2020-03-31T00:00:00.000Z","authenticatedAt":"2020-01-01T00:00:00.000Z","secondFactor":false,"bound":false,"activeOrganizationId":"01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd","activeTeamId":null,"impersonatedBy":null,"modules":["billing"],"risk":{"score":0,"signals":[]},"isRevoked":true,"revokedAt":"2020-01-01T00:00:00.000Z","revokedByUserId":null,"revokeReason":"USER_LOGOUT"}');
INSERT INTO public.audit_deliveries VALUES ('hook', 'event-1', 'session.created', '{}', 1577926800000, 1, 1609462800000, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-36c7-758b-93df-be7a09ecdb18', 1798142178000, 'key.created', NULL, 'system', NULL, NULL, NULL, NULL, NULL, '{"alg":"EdDSA","kid":"01a2a9a0-36c7-742c-9442-dec45b78f4b7","othersRevoked":"false","signsFrom":"2026-12-24T19:56:18.000Z"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-36cf-7968-97c4-65e8a000aea9', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2a9a0-36ce-7685-9c6b-0ed5686e174e', NULL, NULL, NULL, '{"role":"admin"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-3710-701b-8879-307b75f864c2', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2a9a0-370c-79eb-8b22-bc9227af2617', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-3716-7255-b796-7212b986501a', 1577836800000, 'tenant.created', NULL, 'service', NULL, NULL, '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', NULL, NULL, '{"slug":"acme"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-371d-7a92-b6e9-6cae361c09fc', 1577836800000, 'member.added', 'main', 'service', NULL, '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', NULL, NULL, '{"role":"owner"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-3720-7a39-baa2-5595f4a4d852', 1577836800000, 'tenant.config_changed', NULL, 'service', NULL, NULL, '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', NULL, NULL, '{"maxConcurrentSessions":"9","modules":"[\"billing\"]","updateAge":"\"10m\""}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-372b-7523-bd4e-7be64b76e017', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2a9a0-372a-76fb-b9f4-dc677622306a', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-372c-7692-aec5-85a4913fc358', 1577836800000, 'user.deactivated', 'main', 'service', NULL, '01a2a9a0-372a-76fb-b9f4-dc677622306a', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-3731-7bdb-899e-afd50214e7f3', 1577836800000, 'access.granted', 'main', 'service', NULL, '01a2a9a0-370c-79eb-8b22-bc9227af2617', NULL, NULL, NULL, '{"recordId":"client-1","table":"clients"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-373a-78f1-bbfc-43150eb0d08f', 1577836800000, 'session.created', 'main', 'service', NULL, '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', '01a2a9a0-3734-722a-99c3-8f101561953a', NULL, '{"ipAddress":"","kind":"token","method":"external","platform":"other"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-374a-73ba-b66b-513134db2753', 1577836800000, 'session.ended', 'main', 'user', '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', '01a2a9a0-3734-722a-99c3-8f101561953a', 'USER_LOGOUT', NULL, NULL, 1577837710000);
INSERT INTO public.audit_events VALUES ('01a2a9a0-3779-7f1b-8ffc-37d86aef6c3f', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', '01a2a9a0-3777-7985-b9ca-ac175ac2e72d', NULL, '{"ipAddress":"203.0.113.7","kind":"token","method":"external","platform":"ios"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-37c6-7016-a147-96c12adce3cc', 1577926800000, 'session.created', 'main', 'user', '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', '01a2a9a0-37c4-7a1e-8c27-5cca151935ed', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-37c6-704b-b326-3cdd708775c5', 1577926800000, 'session.high_risk', 'main', 'system', NULL, '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', '01a2a9a0-37c4-7a1e-8c27-5cca151935ed', NULL, '{"score":"60","signals":"NEW_DEVICE,NEW_PLATFORM,NEW_NETWORK"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-37cb-70ec-a124-7616e2af3699', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', '01a2a9a0-37ca-71fe-bfbc-e76577f48fdb', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-37d1-7b12-8529-a42a7f88d23b', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2a9a0-36ce-7685-9c6b-0ed5686e174e', NULL, '01a2a9a0-37cf-7b2a-bfd4-d01362333db5', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-37d6-7b8f-9b77-933a8968c253', 1577926800000, 'session.ended', 'main', 'user', '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', '01a2a9a0-37ca-71fe-bfbc-e76577f48fdb', 'USER_LOGOUT', NULL, NULL, 1577927710000);
INSERT INTO public.audit_events VALUES ('01a2a9a0-37e1-75cc-8665-b1900eb95357', 1577926800000, 'session.created', 'main', 'admin', '01a2a9a0-36ce-7685-9c6b-0ed5686e174e', '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', '01a2a9a0-37e0-7511-b166-3ee1277ae885', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"impersonation","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-37e8-732e-ad30-60e18ff2317a', 1577926800000, 'user.created', 'main', 'user', '01a2a9a0-37e7-77b1-93c3-026bbe697e8e', '01a2a9a0-37e7-77b1-93c3-026bbe697e8e', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-37e9-7370-af2a-a4073ae29440', 1577926800000, 'session.created', 'main', 'user', '01a2a9a0-37e7-77b1-93c3-026bbe697e8e', '01a2a9a0-37e7-77b1-93c3-026bbe697e8e', NULL, '01a2a9a0-37e8-7903-a10c-5116801b9443', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"anonymous","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-3825-7505-a2eb-0d2935179453', 1577926800000, 'user.created', 'client', 'user', '01a2a9a0-3824-7107-9a1f-b72d96dd2c02', '01a2a9a0-3824-7107-9a1f-b72d96dd2c02', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-3827-75fc-ae9e-9ecf9595a437', 1577926800000, 'session.created', 'client', 'user', '01a2a9a0-3824-7107-9a1f-b72d96dd2c02', '01a2a9a0-3824-7107-9a1f-b72d96dd2c02', NULL, '01a2a9a0-3827-71fc-b5cd-a60be32f96f2', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-382a-7b63-976d-4f49c329a72c', 1577926800000, 'team.created', NULL, 'admin', '01a2a9a0-370c-79eb-8b22-bc9227af2617', NULL, '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', NULL, NULL, '{"name":"Audit","teamId":"01a2a9a0-382a-7b42-aca9-e1aae84d18a3"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-382f-733c-83eb-74d7b522b4ee', 1577926800000, 'team.member_added', 'main', 'admin', '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-370c-79eb-8b22-bc9227af2617', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', NULL, NULL, '{"name":"Audit","teamId":"01a2a9a0-382a-7b42-aca9-e1aae84d18a3"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-3834-7ee5-8c88-827d0455c77a', 1577926800000, 'invitation.sent', 'main', 'admin', '01a2a9a0-370c-79eb-8b22-bc9227af2617', NULL, '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', NULL, NULL, '{"email":"grace@example.test","role":"member"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-386a-7d83-9e72-6121a74c7190', 1577926800000, 'user.created', 'main', 'service', NULL, '01a2a9a0-3869-7c93-8807-6259e8c261ff', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-386c-793c-a86a-d466a296b7e1', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2a9a0-3869-7c93-8807-6259e8c261ff', NULL, '01a2a9a0-386c-7492-8741-9d8daaca1734', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-38c4-76cc-82ef-b23aaf1b58e7', 1577926800000, 'user.second_factor_added', 'main', 'user', '01a2a9a0-3869-7c93-8807-6259e8c261ff', '01a2a9a0-3869-7c93-8807-6259e8c261ff', NULL, '01a2a9a0-386c-7492-8741-9d8daaca1734', NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2a9a0-38c5-720f-9e9c-4fedd6636268', 1577926800000, 'session.reauthenticated', 'main', 'user', '01a2a9a0-3869-7c93-8807-6259e8c261ff', '01a2a9a0-3869-7c93-8807-6259e8c261ff', NULL, '01a2a9a0-386c-7492-8741-9d8daaca1734', NULL, '{"method":"twoFactor"}', NULL, NULL);
INSERT INTO public.audit_numbering VALUES (1, 0, 1577926800000, 1577926800000);
INSERT INTO public.audit_webhooks VALUES ('hook', 0, 1577926800000, NULL, NULL, NULL);
INSERT INTO public.auth_mail_queue VALUES ('mail-1', 'other', 'sealed', NULL, 1, 1609462800000, 1609462800000);
INSERT INTO public.email_codes VALUES ('a2552aa9f3653651ccd4522dbccbdb70b85e46c20db91bb6e10cbaa104fa84cd', '9eb88e7cd8bf8f793794b29701b11f6f2fd501377246fa7a56bea5f8ccfcd1c0', 0, 1577927100000, 1577930400000, '716dc401c62c466318b8f118319eed505a2553ce7762329edfbfc43065c7248d', 0);
INSERT INTO public.ended_sessions VALUES ('01a2a9a0-37ca-71fe-bfbc-e76577f48fdb', '01a2a9a0-370c-79eb-8b22-bc9227af2617', 'main', 'cookie', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', NULL, NULL, '["billing"]', 30, '["NEW_DEVICE"]', NULL, '2e42a9ef6c6e423bf642b75efe58f1446b10666ed98108a5276f1e85d0feda7f', 1577926800000, NULL, 'USER_LOGOUT', NULL, NULL, NULL, NULL);
INSERT INTO public.imported_rows VALUES ('passkeys', 'passkey-1', 'main', 1);
INSERT INTO public.invitations VALUES ('a7a01585-f257-4f87-bb01-9b91544bfbdf', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', 'main', 'grace@example.test', 'member', '01a2a9a0-382a-7b42-aca9-e1aae84d18a3', 'pending', '01a2a9a0-370c-79eb-8b22-bc9227af2617', 1577926800000, 1578099600000);
INSERT INTO public.known_clients VALUES ('c2f176802fd2a019d87e1ced9f1f1f7ce24897d3f04ca454780ff7fe5e3568bd', '01a2a9a0-370c-79eb-8b22-bc9227af2617', 1612486800000);
INSERT INTO public.known_clients VALUES ('0aad3cfb63c0143217fc7d4dcf5e53f6981344314aed7de5bfd6a86886f5f70b', '01a2a9a0-370c-79eb-8b22-bc9227af2617', 1612486800000);
INSERT INTO public.known_clients VALUES ('c529e657f8dd40c3be73dedfb26067323e002343bd725587d9497839e802e237', '01a2a9a0-37e7-77b1-93c3-026bbe697e8e', 1612486800000);
INSERT INTO public.known_clients VALUES ('5e6d26104e10877213b685ce4ef9d8cd655ad991d2cc684962471e86b0543402', '01a2a9a0-37e7-77b1-93c3-026bbe697e8e', 1612486800000);
INSERT INTO public.known_clients VALUES ('c438b99d6680bdf2fa0b0eb01ceadc0095b3ad05d0d67ae6549d471817cc368a', '01a2a9a0-3824-7107-9a1f-b72d96dd2c02', 1612486800000);
INSERT INTO public.known_clients VALUES ('c6bc57a24969abb1a8df1bd7bf7bf116325c148d46c74dce9e38ad025ac74ae0', '01a2a9a0-3824-7107-9a1f-b72d96dd2c02', 1612486800000);
INSERT INTO public.members VALUES ('01a2a9a0-371a-716c-b371-962885c14040', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', '01a2a9a0-370c-79eb-8b22-bc9227af2617', 'owner', 1577836800000, false);
INSERT INTO public.passkeys VALUES ('passkey-1', '01a2a9a0-370c-79eb-8b22-bc9227af2617', 'Laptop', 'dGhlIGZpeHR1cmUncyBwYXNza2V5', 'pAEBAycgBiFYIHM9szDVwBs5dEqf+QSM/+8j/ktXTQjAcR/ksbVf4Qf0', 0, 'singleDevice', false, 'internal', NULL, 1577926800000);
INSERT INTO public.provider_logins VALUES ('login-1', 'corp', 'ada', NULL, NULL, 1609462800000);
INSERT INTO public.rate_limits VALUES ('9244ff5f51a4ffa5ba795b4a929d7c22', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('4eb8b95898b3b8bf402241a78970c00f', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('ce39ca54a0dc247737b04c429c1f11e7', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('e3bcc36c54f93e0d29bb6231d1179ce3', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('bc10a570bca66be00b60bff35450fc09', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('3a16367b335317d6d08ce2daf2f1528c', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('7c28a8c7138b321524b335c1163876ca', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('0749be4e282b63086ac196814c5087c5', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('5ce9ef1ff2d45b71e93ff43dec6154e7', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('821752d9324c8ee9e4c68d40eaf3dd8e', 1, 1577930400000);
INSERT INTO public.refresh_chains OVERRIDING SYSTEM VALUE VALUES (1, '01a2a9a0-3734-722a-99c3-8f101561953a', 1577836800000);
INSERT INTO public.refresh_chains OVERRIDING SYSTEM VALUE VALUES (2, '01a2a9a0-3777-7985-b9ca-ac175ac2e72d', 1577926800000);
INSERT INTO public.refresh_history VALUES (1, 8101214472214632716, 1577836800000, 1577836800000, 0, 604800, 'USER_LOGOUT');
INSERT INTO public.refresh_history VALUES (2, 3444626070129814667, 1577926800000, 1577926800000, 0, 604800, NULL);
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.session_tallies VALUES ('', 'main', 'sign-ins', 1577836800000, 'external', 1);
INSERT INTO public.session_tallies VALUES ('01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', 'main', 'sign-ins', 1577836800000, 'external', 1);
INSERT INTO public.session_tallies VALUES ('', 'main', 'endings', 1577836800000, 'USER_LOGOUT', 1);
INSERT INTO public.session_tallies VALUES ('01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', 'main', 'endings', 1577836800000, 'USER_LOGOUT', 1);
INSERT INTO public.session_tally_progress VALUES (1, 1577840400000, 1);
INSERT INTO public.sessions VALUES ('01a2a9a0-3777-7985-b9ca-ac175ac2e72d', '01a2a9a0-370c-79eb-8b22-bc9227af2617', 'main', 'token', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', 'external', 'ios', 'phone', '', '203.0.113.7', 1577926800000, 1577926800000, 1577926800000, 1585702800000, '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', NULL, NULL, '["billing"]', 0, NULL, NULL, NULL, '4508dd74293c1c504f0b52286bff7d1983a3288b4e556a18ee3b220258aaeffa', '005f861d002e', 1578531600000, NULL, false, 1, '{"access":900000,"refresh":604800000,"idle":2592000000,"reuseGrace":30000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2a9a0-37cf-7b2a-bfd4-d01362333db5', '01a2a9a0-36ce-7685-9c6b-0ed5686e174e', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'd3970fd04c2d87caaac0523ad7947058e66e1bf3ca396cced4aeeec090bf6d44', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2a9a0-37e0-7511-b166-3ee1277ae885', '01a2a9a0-370c-79eb-8b22-bc9227af2617', 'main', 'cookie', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', 'impersonation', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1577930400000, '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', NULL, '01a2a9a0-36ce-7685-9c6b-0ed5686e174e', '["billing"]', 0, NULL, NULL, '01a2a9a0-37cf-7b2a-bfd4-d01362333db5', '231b63e7dec3621086e87508233244c830fb683a7d2ddcdf6991876ba495ac80', '005f861d002e', 1577930400000, NULL, true, 0, '{"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2a9a0-37e8-7903-a10c-5116801b9443', '01a2a9a0-37e7-77b1-93c3-026bbe697e8e', 'main', 'cookie', NULL, 'anonymous', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'f6eea8d54360d63f9110ee2a7e81b83446a9f6cba315d74c098741b75b0b4e1b', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2a9a0-3827-71fc-b5cd-a60be32f96f2', '01a2a9a0-3824-7107-9a1f-b72d96dd2c02', 'client', 'cookie', NULL, 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578013200000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '0ac86bd1e933f309489cbb4e14df38f4ec59ee8066903fb4727a8d29c92b6941', '005f861d002e', 1578013200000, NULL, true, 0, '{"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2a9a0-37c4-7a1e-8c27-5cca151935ed', '01a2a9a0-370c-79eb-8b22-bc9227af2617', 'main', 'cookie', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', '01a2a9a0-382a-7b42-aca9-e1aae84d18a3', NULL, '["billing"]', 60, '["NEW_DEVICE","NEW_PLATFORM","NEW_NETWORK"]', NULL, NULL, 'fc97a374652bf357b05446130c0fe82cbadeab1f314222b73e79c1a74e36e1da', '005f861d002e', 1578531600000, 1577927400000, false, 0, '{"slide":604800000,"renewAfter":600000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2a9a0-386c-7492-8741-9d8daaca1734', '01a2a9a0-3869-7c93-8807-6259e8c261ff', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'dbc0ba13a7e890a8480c378406a8192c4000aa19741ad79385554f526f8f3fbc', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', 1577926800000, 'otp mfa', NULL, NULL, NULL, NULL);
INSERT INTO public.signing_keys VALUES ('01a2a9a0-36c7-742c-9442-dec45b78f4b7', 'EdDSA', '7c32ehWgwEQ9doTheCwcYuHSJAerhNjlJeKNkLkpa7gPeQzo2pBQ-FFjqZJfj40_kuj-ff1lN1JRWjkHccEsXYFE0P4Fr4Wbwm0NIA', '005f861d002e', 1798142178000, 1798142178000);
INSERT INTO public.sso_accounts VALUES ('main', 'corp', 'ada', '01a2a9a0-370c-79eb-8b22-bc9227af2617', 1577926800000, NULL, NULL, NULL, NULL);
INSERT INTO public.team_members VALUES ('01a2a9a0-382f-7320-92e4-4f0f68a5847d', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', '01a2a9a0-382a-7b42-aca9-e1aae84d18a3', '01a2a9a0-370c-79eb-8b22-bc9227af2617', 1577926800000);
INSERT INTO public.teams VALUES ('01a2a9a0-382a-7b42-aca9-e1aae84d18a3', '01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', 'Audit', 1577926800000, 1577926800000);
INSERT INTO public.tenants VALUES ('01a2a9a0-3712-72a8-a11a-5fbc7b71e3cd', 'Acme', 'acme', NULL, NULL, 1577836800000, '{"updateAge":600,"maxConcurrentSessions":9,"setByTenant":[]}', '["billing"]');
INSERT INTO public.tickets VALUES ('3f9937244adcb93d2ba57726de656e8008a73dbf501b3e5cf4a5eaa3cddc9451', 'first admin', 'main', 'first admin', '', 1798145778000);
INSERT INTO public.tickets VALUES ('073005cce8fdc34bb29a26b6aba8e305bf0500f4a6fa547f015f5a5cee442065', 'verify address at sign-in', 'client', '01a2a9a0-3824-7107-9a1f-b72d96dd2c02', 'ada@example.test', 1577930400000);
INSERT INTO public.tickets VALUES ('b3be5b2204ee2b63fc16097c90faa18537b6c451f9d1ef510d118756bcfa1555', 'reset password', 'main', '01a2a9a0-370c-79eb-8b22-bc9227af2617', 'ada@example.test', 1577930400000);
INSERT INTO public.tickets VALUES ('e30881b8c886c309ba963cbc19b5979ccf8f40651bc13df3789f695df65771fc', 'replaced session token', 'main', '01a2a9a0-386c-7492-8741-9d8daaca1734', '', 1578531600000);
INSERT INTO public.totp_backup_codes VALUES ('01a2a9a0-3869-7c93-8807-6259e8c261ff', '63ca91e2d7347aeda8eefe5c2619c41a9a469d21dccab5cffe4f0ab1268d2a9d');
INSERT INTO public.totp_backup_codes VALUES ('01a2a9a0-3869-7c93-8807-6259e8c261ff', 'b25a834b1b9b94d3848eb5f7eeb1762f2f6faa0b9a6d87cc5f2f916f13304360');
INSERT INTO public.totp_backup_codes VALUES ('01a2a9a0-3869-7c93-8807-6259e8c261ff', 'f8a222116b4e4f99c6e1fc691655b7256bbe0222ed6e31d98a27be7ac67512c2');
INSERT INTO public.totp_backup_codes VALUES ('01a2a9a0-3869-7c93-8807-6259e8c261ff', '22807b9c1ba3c48f36b0124eeffaba896c05ad72dff9139dc3e36c50dbe38d67');
INSERT INTO public.totp_backup_codes VALUES ('01a2a9a0-3869-7c93-8807-6259e8c261ff', '462bd36c16bd61a0cf42a7abd4918f877d639357b5f63b1ce0bd3d2ed81ebf86');
INSERT INTO public.totp_backup_codes VALUES ('01a2a9a0-3869-7c93-8807-6259e8c261ff', 'fe5b22a076dfccad33870470abc755df9e3859ddda587bc4af2fe2295f59fd08');
INSERT INTO public.totp_backup_codes VALUES ('01a2a9a0-3869-7c93-8807-6259e8c261ff', '871fc1931b5a7f3c805ff8f398ff23659336ed7a59571a182b860b1177adf066');
INSERT INTO public.totp_backup_codes VALUES ('01a2a9a0-3869-7c93-8807-6259e8c261ff', '1590821440d1e22119928743a6313366cfc685cf77ddabf05b5a3f3d61bd6280');
INSERT INTO public.totp_backup_codes VALUES ('01a2a9a0-3869-7c93-8807-6259e8c261ff', 'a49e63957bc3a87db29a4a11c36a7469b22438b3a949b7aaaecec8273d9b98d2');
INSERT INTO public.totp_backup_codes VALUES ('01a2a9a0-3869-7c93-8807-6259e8c261ff', 'f1fd72c406202957059bdffd1eb612a91e3e4ee2ce151d936956fd57c38ec200');
INSERT INTO public.totp_secrets VALUES ('01a2a9a0-3869-7c93-8807-6259e8c261ff', 'M7hPclx3VULH1KukMpmorgpHqeLLnbf5W84wD2_ggwCy7pZov_FdyLUAGPq6YXQh', '005f861d002e', 52597560, false, NULL, 1577926800000);
INSERT INTO public.user_access VALUES ('01a2a9a0-370c-79eb-8b22-bc9227af2617', 'clients', 'client-1', 1, 1577836800000);
INSERT INTO public.users VALUES ('01a2a9a0-36ce-7685-9c6b-0ed5686e174e', 'main', 'admin@example.test', true, '', NULL, 'admin', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2a9a0-370c-79eb-8b22-bc9227af2617', 'main', 'ada@example.test', true, 'Ada Ünïcode 😀', NULL, 'user', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, '$argon2id$v=19$m=19456,t=2,p=1$se3YWjsGNP9XxBhSdfkg3w$7ciAXnVHb5t2Lsym09yemDMhXzPtnRTfSPq4DshBcxg', NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2a9a0-372a-76fb-b9f4-dc677622306a', 'main', 'banned@example.test', true, '', NULL, 'user', false, true, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2a9a0-37e7-77b1-93c3-026bbe697e8e', 'main', 'lpzlfjr3pd4aolpjryhcq6jggk@anonymous.placeholder.invalid', false, 'Anonymous', NULL, 'user', true, false, NULL, NULL, NULL, 1577926800000, 1577926800000, NULL, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2a9a0-3824-7107-9a1f-b72d96dd2c02', 'client', 'ada@example.test', false, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$VUUaV6FxHl7dpOkG8Hapjw$XHGzRccO9gQUD0BWszqinZKvMJoTBIJzzQiIzEqoKRE', NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2a9a0-3869-7c93-8807-6259e8c261ff', 'main', 'grace.hopper@example.test', true, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$gps+YwDIQ9E4CGIf9g/qaQ$Qh5+q/IHI9xvljsCCcZXg/FD/TfX4cguCgKedB/0zOk', NULL, true, NULL);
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
