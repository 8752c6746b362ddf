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
    claimed_until bigint,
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
    search_text text GENERATED ALWAYS AS (lower(((email || ' '::text) || name))) STORED COLLATE pg_catalog."C",
    email_key text COLLATE pg_catalog."C",
    two_factor_enabled boolean DEFAULT false NOT NULL,
    app_fields text COLLATE pg_catalog."C"
);
INSERT INTO public.archived_sessions VALUES ('01a2ab63-c03a-7a84-a39c-c1c13095d56d', 1577836800000, '{"id":"01a2ab63-c03a-7a84-a39c-c1c13095d56d","userId":"01a2ab63-c02c-7ca5-a378-c16078bbad75","realm":"main","kind":"token","tenantId":"01a2ab63-c02f-7908-8a6b-52edcaecdd32","authMethod":"external","platform":"other","deviceId":null,"userAgent":"","ipAddress":"","createdAt":"2020-01-01T00:00:00.000Z","updatedAt":"2020-01-01T00:00:00.000Z","lastActiveAt":"2020-01-01T00:00:00.000Z","expiresAt":"2020-03-31T00:00:00.000Z","authenticatedAt":"2020-01-01T00:00:00.000Z","secondFactor":false,"bound":false,"activeOrganizationId":"01a2ab63-c02f-7908-8a6b-52edcaecdd32","activeTeamId":null,"impersonatedBy":null,"modules":["billing"],"risk":{"score":0,"signals":[]},"isRevoked":true,"revokedAt":"2020-01-01T00:00:00.000Z","revokedByUserId":null,"revokeReason":"USER_LOGOUT"}');
INSERT INTO public.audit_deliveries VALUES ('hook', 'event-1', 'session.created', '{}', 1577926800000, 1, 1609462800000, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c001-75ce-a701-120c17709e0b', 1798171770000, 'key.created', NULL, 'system', NULL, NULL, NULL, NULL, NULL, '{"alg":"EdDSA","kid":"01a2ab63-c001-7423-b921-778534deab56","othersRevoked":"false","signsFrom":"2026-12-25T04:09:30.000Z"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c00a-78db-b745-ef27da00fce8', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2ab63-c005-712f-934e-b31d79e44ca1', NULL, NULL, NULL, '{"role":"admin"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c02e-715b-acb4-e8163915a6db', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2ab63-c02c-7ca5-a378-c16078bbad75', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c030-737a-b0a2-85d9e7e0b0f8', 1577836800000, 'tenant.created', NULL, 'service', NULL, NULL, '01a2ab63-c02f-7908-8a6b-52edcaecdd32', NULL, NULL, '{"slug":"acme"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c033-7082-a02e-a965d4a07a25', 1577836800000, 'member.added', 'main', 'service', NULL, '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', NULL, NULL, '{"role":"owner"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c033-7eaf-b3a8-8241eee16397', 1577836800000, 'tenant.config_changed', NULL, 'service', NULL, NULL, '01a2ab63-c02f-7908-8a6b-52edcaecdd32', NULL, NULL, '{"maxConcurrentSessions":"9","modules":"[\"billing\"]","updateAge":"\"10m\""}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c035-7450-a537-ec3777473443', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2ab63-c034-7acd-8262-7d8da6390a48', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c036-713c-a4b5-43da2c4a05b6', 1577836800000, 'user.deactivated', 'main', 'service', NULL, '01a2ab63-c034-7acd-8262-7d8da6390a48', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c038-7a92-a3c4-20b39ec5fb5a', 1577836800000, 'access.granted', 'main', 'service', NULL, '01a2ab63-c02c-7ca5-a378-c16078bbad75', NULL, NULL, NULL, '{"recordId":"client-1","table":"clients"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c03c-7e37-a069-d9ec452e2e12', 1577836800000, 'session.created', 'main', 'service', NULL, '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', '01a2ab63-c03a-7a84-a39c-c1c13095d56d', NULL, '{"ipAddress":"","kind":"token","method":"external","platform":"other"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c043-75b4-90ce-a935dc9af99d', 1577836800000, 'session.ended', 'main', 'user', '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', '01a2ab63-c03a-7a84-a39c-c1c13095d56d', 'USER_LOGOUT', NULL, NULL, 1577837710000);
INSERT INTO public.audit_events VALUES ('01a2ab63-c05c-7254-8b98-83fdcd82e637', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', '01a2ab63-c05a-7684-a438-01c3a733e1a7', NULL, '{"ipAddress":"203.0.113.7","kind":"token","method":"external","platform":"ios"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c08d-7410-b368-61f44c57b2ee', 1577926800000, 'session.created', 'main', 'user', '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', '01a2ab63-c08c-73fc-9020-efc3c3e5ce91', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c08d-7442-a747-f311b6fb2519', 1577926800000, 'session.high_risk', 'main', 'system', NULL, '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', '01a2ab63-c08c-73fc-9020-efc3c3e5ce91', NULL, '{"score":"60","signals":"NEW_DEVICE,NEW_PLATFORM,NEW_NETWORK"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c091-76c8-8c31-aca2840fa04e', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', '01a2ab63-c090-779f-becb-2a4d5fed0774', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c093-748f-809a-cde29a132612', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2ab63-c005-712f-934e-b31d79e44ca1', NULL, '01a2ab63-c092-7768-97ea-7819243ba399', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c096-70e2-b565-ed3bdae55a38', 1577926800000, 'session.ended', 'main', 'user', '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', '01a2ab63-c090-779f-becb-2a4d5fed0774', 'USER_LOGOUT', NULL, NULL, 1577927710000);
INSERT INTO public.audit_events VALUES ('01a2ab63-c09b-71bd-b583-3e3905a403ee', 1577926800000, 'session.created', 'main', 'admin', '01a2ab63-c005-712f-934e-b31d79e44ca1', '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', '01a2ab63-c099-7e36-9662-31012d722e4c', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"impersonation","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c09f-7383-bf6a-334dc9d036ff', 1577926800000, 'user.created', 'main', 'user', '01a2ab63-c09e-78cd-9e4e-a06fe18d2d3e', '01a2ab63-c09e-78cd-9e4e-a06fe18d2d3e', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c0a1-7e98-8d8c-6ea628e909c3', 1577926800000, 'session.created', 'main', 'user', '01a2ab63-c09e-78cd-9e4e-a06fe18d2d3e', '01a2ab63-c09e-78cd-9e4e-a06fe18d2d3e', NULL, '01a2ab63-c09f-7ed1-9af1-a873fd66dead', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"anonymous","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c0c6-776d-8674-847253ca8e58', 1577926800000, 'user.created', 'client', 'user', '01a2ab63-c0c4-7e6b-8405-22d4b261bc1b', '01a2ab63-c0c4-7e6b-8405-22d4b261bc1b', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c0c8-74ba-99ed-5670e02ac68d', 1577926800000, 'session.created', 'client', 'user', '01a2ab63-c0c4-7e6b-8405-22d4b261bc1b', '01a2ab63-c0c4-7e6b-8405-22d4b261bc1b', NULL, '01a2ab63-c0c7-7c83-bae4-1bd5666faf65', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c0cd-7506-b264-c57e3e527459', 1577926800000, 'team.created', NULL, 'admin', '01a2ab63-c02c-7ca5-a378-c16078bbad75', NULL, '01a2ab63-c02f-7908-8a6b-52edcaecdd32', NULL, NULL, '{"name":"Audit","teamId":"01a2ab63-c0cd-74e7-ab91-e7716207174a"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c0d3-7abf-93f7-559f7825fa7a', 1577926800000, 'team.member_added', 'main', 'admin', '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02c-7ca5-a378-c16078bbad75', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', NULL, NULL, '{"name":"Audit","teamId":"01a2ab63-c0cd-74e7-ab91-e7716207174a"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c0db-7ca5-af70-f78c75594a45', 1577926800000, 'invitation.sent', 'main', 'admin', '01a2ab63-c02c-7ca5-a378-c16078bbad75', NULL, '01a2ab63-c02f-7908-8a6b-52edcaecdd32', NULL, NULL, '{"email":"grace@example.test","role":"member"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c101-7b9d-b6cc-f56796b2fafe', 1577926800000, 'user.created', 'main', 'service', NULL, '01a2ab63-c100-7ad6-8f1d-0307b988264d', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c104-7150-b167-0ddcc882c19a', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2ab63-c100-7ad6-8f1d-0307b988264d', NULL, '01a2ab63-c103-7458-b9d5-535cdc46b3ec', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c147-7987-b76a-a5171727482c', 1577926800000, 'user.second_factor_added', 'main', 'user', '01a2ab63-c100-7ad6-8f1d-0307b988264d', '01a2ab63-c100-7ad6-8f1d-0307b988264d', NULL, '01a2ab63-c103-7458-b9d5-535cdc46b3ec', NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2ab63-c148-7322-bc38-f9eed72d4703', 1577926800000, 'session.reauthenticated', 'main', 'user', '01a2ab63-c100-7ad6-8f1d-0307b988264d', '01a2ab63-c100-7ad6-8f1d-0307b988264d', NULL, '01a2ab63-c103-7458-b9d5-535cdc46b3ec', NULL, '{"method":"twoFactor"}', NULL, NULL);
INSERT INTO public.audit_numbering VALUES (1, 0, 1577926800000, 1577926800000);
INSERT INTO public.audit_webhooks VALUES ('hook', 0, NULL, 1577926800000, NULL, NULL, NULL);
INSERT INTO public.auth_mail_queue VALUES ('mail-1', 'other', 'sealed', NULL, 1, 1609462800000, 1609462800000);
INSERT INTO public.email_codes VALUES ('f22e45bbed360a085b1e720d1192963ef89857a721ba2909ecd06a97b8d8d200', 'f04e9f97bc8b86176152ad90363bcd60d378ab8bd016bea7c82e425dc3817581', 0, 1577927100000, 1577930400000, '716dc401c62c466318b8f118319eed505a2553ce7762329edfbfc43065c7248d', 0);
INSERT INTO public.ended_sessions VALUES ('01a2ab63-c090-779f-becb-2a4d5fed0774', '01a2ab63-c02c-7ca5-a378-c16078bbad75', 'main', 'cookie', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2ab63-c02f-7908-8a6b-52edcaecdd32', NULL, NULL, '["billing"]', 30, '["NEW_DEVICE"]', NULL, '30a06e710f74972a1201b3b5228fae978404f2977e7d1cbe6ff1cd0788a288ff', 1577926800000, NULL, 'USER_LOGOUT', NULL, NULL, NULL, NULL);
INSERT INTO public.imported_rows VALUES ('passkeys', 'passkey-1', 'main', 1);
INSERT INTO public.invitations VALUES ('77a49165-0774-4faf-b655-f29faa5d132e', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', 'main', 'grace@example.test', 'member', '01a2ab63-c0cd-74e7-ab91-e7716207174a', 'pending', '01a2ab63-c02c-7ca5-a378-c16078bbad75', 1577926800000, 1578099600000);
INSERT INTO public.known_clients VALUES ('bc7ddbb48cf8f125d9352ca4d8f68509b877adab716354b179e4d4b42c6917b7', '01a2ab63-c02c-7ca5-a378-c16078bbad75', 1612486800000);
INSERT INTO public.known_clients VALUES ('65b9ef1517a90919f2651dc14068d12ee3c1b5882c8554b5468e8a4af1c20538', '01a2ab63-c02c-7ca5-a378-c16078bbad75', 1612486800000);
INSERT INTO public.known_clients VALUES ('142a0f1741116f8e790c43523968f9a179752518095d7c3d6b84d7b58e108478', '01a2ab63-c09e-78cd-9e4e-a06fe18d2d3e', 1612486800000);
INSERT INTO public.known_clients VALUES ('b4f4d1dd1a66a7cfc334fd971c8b7eaebde2f4393f7eb0bc0270d823eebe1c26', '01a2ab63-c09e-78cd-9e4e-a06fe18d2d3e', 1612486800000);
INSERT INTO public.known_clients VALUES ('07c0ef65284e767c0debe953de25b575a5214d8928a3f0278c655358972bc894', '01a2ab63-c0c4-7e6b-8405-22d4b261bc1b', 1612486800000);
INSERT INTO public.known_clients VALUES ('d167830d02b58156141094541c643b0d46e98d33b66fb1c87d4d69af53db98df', '01a2ab63-c0c4-7e6b-8405-22d4b261bc1b', 1612486800000);
INSERT INTO public.members VALUES ('01a2ab63-c032-7017-b724-40fdc47c3b86', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', '01a2ab63-c02c-7ca5-a378-c16078bbad75', 'owner', 1577836800000, false);
INSERT INTO public.passkeys VALUES ('passkey-1', '01a2ab63-c02c-7ca5-a378-c16078bbad75', 'Laptop', 'dGhlIGZpeHR1cmUncyBwYXNza2V5', 'pAEBAycgBiFYIL7R+tMv34jXDs9jssOW/wmlogb41I+Dj3V45mjimAKi', 0, 'singleDevice', false, 'internal', NULL, 1577926800000);
INSERT INTO public.provider_logins VALUES ('login-1', 'corp', 'ada', NULL, NULL, 1609462800000);
INSERT INTO public.rate_limits VALUES ('9244ff5f51a4ffa5ba795b4a929d7c22', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('4eb8b95898b3b8bf402241a78970c00f', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('ce39ca54a0dc247737b04c429c1f11e7', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('71181607f5f0c7027110a65d264a3811', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('bc10a570bca66be00b60bff35450fc09', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('1e5901b1f00f90a6ebd3ac17b873b1a4', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('b9bccd3c34ffb0ff7b1ce2adc4b380d7', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('5dcc42d9d61d211aa35774b3db2163f9', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('5ce9ef1ff2d45b71e93ff43dec6154e7', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('821752d9324c8ee9e4c68d40eaf3dd8e', 1, 1577930400000);
INSERT INTO public.refresh_chains OVERRIDING SYSTEM VALUE VALUES (1, '01a2ab63-c03a-7a84-a39c-c1c13095d56d', 1577836800000);
INSERT INTO public.refresh_chains OVERRIDING SYSTEM VALUE VALUES (2, '01a2ab63-c05a-7684-a438-01c3a733e1a7', 1577926800000);
INSERT INTO public.refresh_history VALUES (1, 7810822176107324471, 1577836800000, 1577836800000, 0, 604800, 'USER_LOGOUT');
INSERT INTO public.refresh_history VALUES (2, -3341082679637487439, 1577926800000, 1577926800000, 0, 604800, NULL);
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.session_tallies VALUES ('', 'main', 'sign-ins', 1577836800000, 'external', 1);
INSERT INTO public.session_tallies VALUES ('01a2ab63-c02f-7908-8a6b-52edcaecdd32', 'main', 'sign-ins', 1577836800000, 'external', 1);
INSERT INTO public.session_tallies VALUES ('', 'main', 'endings', 1577836800000, 'USER_LOGOUT', 1);
INSERT INTO public.session_tallies VALUES ('01a2ab63-c02f-7908-8a6b-52edcaecdd32', 'main', 'endings', 1577836800000, 'USER_LOGOUT', 1);
INSERT INTO public.session_tally_progress VALUES (1, 1577840400000, 1);
INSERT INTO public.sessions VALUES ('01a2ab63-c05a-7684-a438-01c3a733e1a7', '01a2ab63-c02c-7ca5-a378-c16078bbad75', 'main', 'token', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', 'external', 'ios', 'phone', '', '203.0.113.7', 1577926800000, 1577926800000, 1577926800000, 1585702800000, '01a2ab63-c02f-7908-8a6b-52edcaecdd32', NULL, NULL, '["billing"]', 0, NULL, NULL, NULL, '38cfc87f6073ac848291c22519e3927fcadae6603798ff54579f52b8e79bbf6e', '005f861d002e', 1578531600000, NULL, false, 1, '{"access":900000,"refresh":604800000,"idle":2592000000,"reuseGrace":30000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2ab63-c092-7768-97ea-7819243ba399', '01a2ab63-c005-712f-934e-b31d79e44ca1', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '75ff96a2850cfc7c6f3b239545a4583e1f5a9c642e7236d207a4808dbfe422de', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2ab63-c099-7e36-9662-31012d722e4c', '01a2ab63-c02c-7ca5-a378-c16078bbad75', 'main', 'cookie', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', 'impersonation', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1577930400000, '01a2ab63-c02f-7908-8a6b-52edcaecdd32', NULL, '01a2ab63-c005-712f-934e-b31d79e44ca1', '["billing"]', 0, NULL, NULL, '01a2ab63-c092-7768-97ea-7819243ba399', '3ac21a1045d3af7d980553ed1b1d2d97e341ac5bf14c6b6d3bd07a63dcaf229a', '005f861d002e', 1577930400000, NULL, true, 0, '{"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2ab63-c09f-7ed1-9af1-a873fd66dead', '01a2ab63-c09e-78cd-9e4e-a06fe18d2d3e', 'main', 'cookie', NULL, 'anonymous', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '492a00d61900f346a66749bbe524c224646569bec3cbdb376f280eb8d4c1fead', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2ab63-c0c7-7c83-bae4-1bd5666faf65', '01a2ab63-c0c4-7e6b-8405-22d4b261bc1b', 'client', 'cookie', NULL, 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578013200000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '7540dee65f95d664523cb99c6c34f51be40c51781e6fbe9784dfd391f144e883', '005f861d002e', 1578013200000, NULL, true, 0, '{"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2ab63-c08c-73fc-9020-efc3c3e5ce91', '01a2ab63-c02c-7ca5-a378-c16078bbad75', 'main', 'cookie', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2ab63-c02f-7908-8a6b-52edcaecdd32', '01a2ab63-c0cd-74e7-ab91-e7716207174a', NULL, '["billing"]', 60, '["NEW_DEVICE","NEW_PLATFORM","NEW_NETWORK"]', NULL, NULL, '0965eb01f81e9b2f3905fecb004516ad85508bce8d0ce9d464ba7cdabf3fb4d5', '005f861d002e', 1578531600000, 1577927400000, false, 0, '{"slide":604800000,"renewAfter":600000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2ab63-c103-7458-b9d5-535cdc46b3ec', '01a2ab63-c100-7ad6-8f1d-0307b988264d', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'c3f79e44f926963dea4c69e31d83693989d7bec35d52adf996a72f7969bdcddd', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', 1577926800000, 'otp mfa', NULL, NULL, NULL, NULL);
INSERT INTO public.signing_keys VALUES ('01a2ab63-c001-7423-b921-778534deab56', 'EdDSA', 'ySU1fs6-3prIhkxHY-5DFUSEjWevEUCT3pQ6wYhvtOxp9nbrIq7hbzzv0oPRwP5SjwxhDWONowM7aJCcIyxWb4DvhAB8BELJHQ-ffg', '005f861d002e', 1798171770000, 1798171770000);
INSERT INTO public.sso_accounts VALUES ('main', 'corp', 'ada', '01a2ab63-c02c-7ca5-a378-c16078bbad75', 1577926800000, NULL, NULL, NULL, NULL);
INSERT INTO public.team_members VALUES ('01a2ab63-c0d3-7a87-beff-d714a01e1ffb', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', '01a2ab63-c0cd-74e7-ab91-e7716207174a', '01a2ab63-c02c-7ca5-a378-c16078bbad75', 1577926800000);
INSERT INTO public.teams VALUES ('01a2ab63-c0cd-74e7-ab91-e7716207174a', '01a2ab63-c02f-7908-8a6b-52edcaecdd32', 'Audit', 1577926800000, 1577926800000);
INSERT INTO public.tenants VALUES ('01a2ab63-c02f-7908-8a6b-52edcaecdd32', 'Acme', 'acme', NULL, NULL, 1577836800000, '{"updateAge":600,"maxConcurrentSessions":9,"setByTenant":[]}', '["billing"]');
INSERT INTO public.tickets VALUES ('635b3308f0bba0b810d7a37088f7f443cbf59583c5ae6f01cea2cc9065014e74', 'first admin', 'main', 'first admin', '', 1798175370000);
INSERT INTO public.tickets VALUES ('6c15e5702ebc698505688d3cb2eed99de7f1332d397fbdfcf9256818273d02dc', 'verify address at sign-in', 'client', '01a2ab63-c0c4-7e6b-8405-22d4b261bc1b', 'ada@example.test', 1577930400000);
INSERT INTO public.tickets VALUES ('08cd5fca8a14c9387294f50f775f8d8a4337ab8857b2bc5801e330839ef4ea3e', 'reset password', 'main', '01a2ab63-c02c-7ca5-a378-c16078bbad75', 'ada@example.test', 1577930400000);
INSERT INTO public.tickets VALUES ('51f2d8e610142411995db84f853f912575979e3f007d50209f3baa2a3478934a', 'replaced session token', 'main', '01a2ab63-c103-7458-b9d5-535cdc46b3ec', '', 1578531600000);
INSERT INTO public.totp_backup_codes VALUES ('01a2ab63-c100-7ad6-8f1d-0307b988264d', 'e96c1e729302a317dc8627a597076e4b5bc652355dd931d4b64cead62eb8dcfd');
INSERT INTO public.totp_backup_codes VALUES ('01a2ab63-c100-7ad6-8f1d-0307b988264d', '1ede07ab1f6cae63d9f12428fa4bb49897f2ce2e8e91a4f16a498f8fd5cb72bd');
INSERT INTO public.totp_backup_codes VALUES ('01a2ab63-c100-7ad6-8f1d-0307b988264d', '4c347144b6dae711c57e285478ec0be8e633d1a96c05a4062d1e12611eec02d2');
INSERT INTO public.totp_backup_codes VALUES ('01a2ab63-c100-7ad6-8f1d-0307b988264d', 'd0d108a72728d00c8079ff0c635fa41dc1ebe6761f518bd3161cbdd311682a1f');
INSERT INTO public.totp_backup_codes VALUES ('01a2ab63-c100-7ad6-8f1d-0307b988264d', 'e142a8b09dee9d724a2ebd5cc5986cb3810415f672436dc0ea7a97b4b10aaf7f');
INSERT INTO public.totp_backup_codes VALUES ('01a2ab63-c100-7ad6-8f1d-0307b988264d', '492c6854e04970ecd1b1d6d4cd0d3b49e0df92a10484b6a74808ba10c9e0fe09');
INSERT INTO public.totp_backup_codes VALUES ('01a2ab63-c100-7ad6-8f1d-0307b988264d', '0c40d4feb50e581af4af5632e5deba8f539a0cd43f8641ea17897d70bd7af2e3');
INSERT INTO public.totp_backup_codes VALUES ('01a2ab63-c100-7ad6-8f1d-0307b988264d', 'a2668775ecf0df976bd62ede23ad8005726c0b604bcfdbfc00729b479a7245a5');
INSERT INTO public.totp_backup_codes VALUES ('01a2ab63-c100-7ad6-8f1d-0307b988264d', 'ac86a1edb27186f64e5bc509b9a3f25639a91f2c0104918cc1ab1e8c2da42122');
INSERT INTO public.totp_backup_codes VALUES ('01a2ab63-c100-7ad6-8f1d-0307b988264d', '538d30de2835908a3c99c2760ab001d4e3d8b167f1f5a37480fd5359d9bc76f9');
INSERT INTO public.totp_secrets VALUES ('01a2ab63-c100-7ad6-8f1d-0307b988264d', 'PHqvmwymMLg3C31U1xRU2OvG5_LNPwythy7pVsNUzT0_EZDU2hpglI6-riym8Ckn', '005f861d002e', 52597560, false, NULL, 1577926800000);
INSERT INTO public.user_access VALUES ('01a2ab63-c02c-7ca5-a378-c16078bbad75', 'clients', 'client-1', 1, 1577836800000);
INSERT INTO public.users VALUES ('01a2ab63-c005-712f-934e-b31d79e44ca1', 'main', 'admin@example.test', true, '', NULL, 'admin', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL, DEFAULT, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2ab63-c02c-7ca5-a378-c16078bbad75', 'main', 'ada@example.test', true, 'Ada Ünïcode 😀', NULL, 'user', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, '$argon2id$v=19$m=19456,t=2,p=1$CF/lXj53TRQfovBOU6E0Pg$Qna2p8qb2G3SAPQl3KT/7zQanHMnu3e2UnA4buqxXHk', DEFAULT, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2ab63-c034-7acd-8262-7d8da6390a48', 'main', 'banned@example.test', true, '', NULL, 'user', false, true, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL, DEFAULT, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2ab63-c09e-78cd-9e4e-a06fe18d2d3e', 'main', 'gz77q7cepba7q6yq7ccxw4sn6a@anonymous.placeholder.invalid', false, 'Anonymous', NULL, 'user', true, false, NULL, NULL, NULL, 1577926800000, 1577926800000, NULL, DEFAULT, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2ab63-c0c4-7e6b-8405-22d4b261bc1b', 'client', 'ada@example.test', false, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$TlUAPx9Z+v8KNcR986k//g$/m8n660C+BsxCt748LkhNKk13oidGMPtoY67tfHaHHE', DEFAULT, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2ab63-c100-7ad6-8f1d-0307b988264d', 'main', 'grace.hopper@example.test', true, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$OrIC47YVHXissRM0oI+r1w$P4/stGfptdBoc7uZdZ0JhJX3TvpkOX2/0Bw1kkU+9pc', DEFAULT, NULL, true, NULL);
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
CREATE INDEX audit_events_by_position ON public.audit_events USING btree ("position") WHERE ("position" <> 0);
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
CREATE INDEX users_by_age ON public.users USING btree (realm, created_at, id) INCLUDE (search_text);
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
