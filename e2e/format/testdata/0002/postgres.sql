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
INSERT INTO public.archived_sessions VALUES ('01a2aa46-abed-71fa-9908-0937b01e891b', 1577836800000, '{"id":"01a2aa46-abed-71fa-9908-0937b01e891b","userId":"01a2aa46-abe3-7410-9d85-5affbba2f09b","realm":"main","kind":"token","tenantId":"01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a","authMethod":"external","platform":"other","deviceId":null,"userAgent":"","ipAddress":"","createdAt":"2020-01-01T00:00:00.000Z","updatedAt":"2020-01-01T00:00:00.000Z","lastActiveAt":"2020-01-01T00:00:00.000Z","expiresAt":"2020-03-31T00:00:00.000Z","authenticatedAt":"2020-01-01T00:00:00.000Z","secondFactor":false,"bound":false,"activeOrganizationId":"01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a","activeTeamId":null,"impersonatedBy":null,"modules":["billing"],"risk":{"score":0,"signals":[]},"isRevoked":true,"revokedAt":"2020-01-01T00:00:00.000Z","revokedByUserId":null,"revokeReason":"USER_LOGOUT"}');
INSERT INTO public.audit_deliveries VALUES ('hook', 'event-1', 'session.created', '{}', 1577926800000, 1, 1609462800000, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-abc3-7e20-9b9e-f8c0583e3972', 1798153087000, 'key.created', NULL, 'system', NULL, NULL, NULL, NULL, NULL, '{"alg":"EdDSA","kid":"01a2aa46-abc3-7cd8-b2c8-fa089837e9d5","othersRevoked":"false","signsFrom":"2026-12-24T22:58:07.000Z"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-abc7-72cc-844a-ae35cb7d14cd', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2aa46-abc6-760f-bce0-e2b13329ea21', NULL, NULL, NULL, '{"role":"admin"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-abe5-7674-9c6a-847ddba69730', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2aa46-abe3-7410-9d85-5affbba2f09b', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-abe7-720f-ad14-7f3de8eff2ee', 1577836800000, 'tenant.created', NULL, 'service', NULL, NULL, '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', NULL, NULL, '{"slug":"acme"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-abe8-7aea-a845-07455d8828ec', 1577836800000, 'member.added', 'main', 'service', NULL, '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', NULL, NULL, '{"role":"owner"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-abe9-72f8-9221-51cf713f151f', 1577836800000, 'tenant.config_changed', NULL, 'service', NULL, NULL, '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', NULL, NULL, '{"maxConcurrentSessions":"9","modules":"[\"billing\"]","updateAge":"\"10m\""}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-abea-718b-9762-224a050bc67d', 1577836800000, 'user.created', 'main', 'service', NULL, '01a2aa46-abe9-788e-a75c-d1d490f68c21', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-abea-7959-81f2-7611e1a06ffa', 1577836800000, 'user.deactivated', 'main', 'service', NULL, '01a2aa46-abe9-788e-a75c-d1d490f68c21', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-abeb-7d40-924d-6538eb718a99', 1577836800000, 'access.granted', 'main', 'service', NULL, '01a2aa46-abe3-7410-9d85-5affbba2f09b', NULL, NULL, NULL, '{"recordId":"client-1","table":"clients"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-abee-792e-84c5-20741d4d7088', 1577836800000, 'session.created', 'main', 'service', NULL, '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', '01a2aa46-abed-71fa-9908-0937b01e891b', NULL, '{"ipAddress":"","kind":"token","method":"external","platform":"other"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-abf2-7399-9463-6553fc79ff74', 1577836800000, 'session.ended', 'main', 'user', '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', '01a2aa46-abed-71fa-9908-0937b01e891b', 'USER_LOGOUT', NULL, NULL, 1577837710000);
INSERT INTO public.audit_events VALUES ('01a2aa46-abfe-7470-a528-30cd6e03ac21', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', '01a2aa46-abfd-7476-bc13-9c795439e8fb', NULL, '{"ipAddress":"203.0.113.7","kind":"token","method":"external","platform":"ios"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac24-70bc-adc5-daad0cdc61cd', 1577926800000, 'session.created', 'main', 'user', '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', '01a2aa46-ac23-721e-b667-b0dbb405e9d0', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac24-70e7-8892-4f1e02a7a2ff', 1577926800000, 'session.high_risk', 'main', 'system', NULL, '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', '01a2aa46-ac23-721e-b667-b0dbb405e9d0', NULL, '{"score":"60","signals":"NEW_DEVICE,NEW_PLATFORM,NEW_NETWORK"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac27-7736-b663-98da818aa469', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', '01a2aa46-ac26-7dd4-87da-977151a81b7a', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac29-701d-a44b-993cc20b8583', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2aa46-abc6-760f-bce0-e2b13329ea21', NULL, '01a2aa46-ac28-7522-832c-cbd4e368339c', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac2a-7b41-8682-1180ff12b534', 1577926800000, 'session.ended', 'main', 'user', '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', '01a2aa46-ac26-7dd4-87da-977151a81b7a', 'USER_LOGOUT', NULL, NULL, 1577927710000);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac2e-70e6-95ad-617f8d845ef9', 1577926800000, 'session.created', 'main', 'admin', '01a2aa46-abc6-760f-bce0-e2b13329ea21', '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', '01a2aa46-ac2d-73ee-8384-77ec7366fea5', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"impersonation","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac2f-7b90-9ac4-8b7034a7578c', 1577926800000, 'user.created', 'main', 'user', '01a2aa46-ac2f-743b-9269-719fdb625fb1', '01a2aa46-ac2f-743b-9269-719fdb625fb1', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac30-7b9e-b1be-0a94c4f6f345', 1577926800000, 'session.created', 'main', 'user', '01a2aa46-ac2f-743b-9269-719fdb625fb1', '01a2aa46-ac2f-743b-9269-719fdb625fb1', NULL, '01a2aa46-ac30-7245-bfa8-c755e9b02f80', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"anonymous","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac48-727e-be1c-734fc71c99d2', 1577926800000, 'user.created', 'client', 'user', '01a2aa46-ac47-7221-9021-fea3882d9f8c', '01a2aa46-ac47-7221-9021-fea3882d9f8c', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac49-79a8-a97c-6918ece48e85', 1577926800000, 'session.created', 'client', 'user', '01a2aa46-ac47-7221-9021-fea3882d9f8c', '01a2aa46-ac47-7221-9021-fea3882d9f8c', NULL, '01a2aa46-ac49-7259-89da-e7d8f1ed2dc2', NULL, '{"ipAddress":"127.0.0.1","kind":"cookie","method":"emailAndPassword","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac4d-7058-b9c6-8a45ef628ff4', 1577926800000, 'team.created', NULL, 'admin', '01a2aa46-abe3-7410-9d85-5affbba2f09b', NULL, '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', NULL, NULL, '{"name":"Audit","teamId":"01a2aa46-ac4d-7047-b55c-eab16ef03c77"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac52-7311-85cc-ee85d19a20c9', 1577926800000, 'team.member_added', 'main', 'admin', '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe3-7410-9d85-5affbba2f09b', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', NULL, NULL, '{"name":"Audit","teamId":"01a2aa46-ac4d-7047-b55c-eab16ef03c77"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac58-7689-9d74-7a0fdcb0cb87', 1577926800000, 'invitation.sent', 'main', 'admin', '01a2aa46-abe3-7410-9d85-5affbba2f09b', NULL, '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', NULL, NULL, '{"email":"grace@example.test","role":"member"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac7e-7e02-8739-69e4319945f2', 1577926800000, 'user.created', 'main', 'service', NULL, '01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', NULL, NULL, NULL, '{"role":"user"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-ac80-73b5-a35e-08afd4e1d0e9', 1577926800000, 'session.created', 'main', 'service', NULL, '01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', NULL, '01a2aa46-ac7f-7ea8-8506-3bdf3ecfdaa3', NULL, '{"ipAddress":"","kind":"cookie","method":"external","platform":"web"}', NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-acb0-7e89-82d9-a9f790bd6dea', 1577926800000, 'user.second_factor_added', 'main', 'user', '01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', '01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', NULL, '01a2aa46-ac7f-7ea8-8506-3bdf3ecfdaa3', NULL, NULL, NULL, NULL);
INSERT INTO public.audit_events VALUES ('01a2aa46-acb1-7904-a77b-fe585a859784', 1577926800000, 'session.reauthenticated', 'main', 'user', '01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', '01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', NULL, '01a2aa46-ac7f-7ea8-8506-3bdf3ecfdaa3', NULL, '{"method":"twoFactor"}', NULL, NULL);
INSERT INTO public.audit_numbering VALUES (1, 0, 1577926800000, 1577926800000);
INSERT INTO public.audit_webhooks VALUES ('hook', 0, 1577926800000, NULL, NULL, NULL);
INSERT INTO public.auth_mail_queue VALUES ('mail-1', 'other', 'sealed', NULL, 1, 1609462800000, 1609462800000);
INSERT INTO public.email_codes VALUES ('cdff5a9826108d22be8f48b5c334802d6d0a01a169eb3ecb1961fb95c49584e9', '22733967a39305efe489b3a977387fbdd82369620a7ebc460c05731d3af4536c', 0, 1577927100000, 1577930400000, '716dc401c62c466318b8f118319eed505a2553ce7762329edfbfc43065c7248d', 0);
INSERT INTO public.ended_sessions VALUES ('01a2aa46-ac26-7dd4-87da-977151a81b7a', '01a2aa46-abe3-7410-9d85-5affbba2f09b', 'main', 'cookie', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', NULL, NULL, '["billing"]', 30, '["NEW_DEVICE"]', NULL, 'ca1fe62c995c8fadbc284805128c35a447bff781b53576689aa827c6ca1a4f2f', 1577926800000, NULL, 'USER_LOGOUT', NULL, NULL, NULL, NULL);
INSERT INTO public.imported_rows VALUES ('passkeys', 'passkey-1', 'main', 1);
INSERT INTO public.invitations VALUES ('9276df26-16fd-4f90-b3b1-184a6a3f56a3', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', 'main', 'grace@example.test', 'member', '01a2aa46-ac4d-7047-b55c-eab16ef03c77', 'pending', '01a2aa46-abe3-7410-9d85-5affbba2f09b', 1577926800000, 1578099600000);
INSERT INTO public.known_clients VALUES ('8ef352b727ce519782765a540b68ba8922c8a75c422b3eeac00a69d6674746b4', '01a2aa46-abe3-7410-9d85-5affbba2f09b', 1612486800000);
INSERT INTO public.known_clients VALUES ('4b65d93ebd567f25631a779c74ab8142e83b6685a430564e5cfa35ac902297cb', '01a2aa46-abe3-7410-9d85-5affbba2f09b', 1612486800000);
INSERT INTO public.known_clients VALUES ('2afd0799ef71dcf9ab72349bb2fd4e7cec37a112f767767528bc64457c93cb18', '01a2aa46-ac2f-743b-9269-719fdb625fb1', 1612486800000);
INSERT INTO public.known_clients VALUES ('9cb479b74960f8ec74b1bd0ae2c610cb6e60e18d6f85299a4d895eeaad1163eb', '01a2aa46-ac2f-743b-9269-719fdb625fb1', 1612486800000);
INSERT INTO public.known_clients VALUES ('e574577ee851cc2afe0364d60e696c8db66c46a12dd1d22f134538ef1b2f3eb8', '01a2aa46-ac47-7221-9021-fea3882d9f8c', 1612486800000);
INSERT INTO public.known_clients VALUES ('15d9c3ca729c1aff87a329d98c777b232b5cb929cb879d7ac535b16d26a1e6f3', '01a2aa46-ac47-7221-9021-fea3882d9f8c', 1612486800000);
INSERT INTO public.members VALUES ('01a2aa46-abe8-7231-8182-287e4b237f2f', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', '01a2aa46-abe3-7410-9d85-5affbba2f09b', 'owner', 1577836800000, false);
INSERT INTO public.passkeys VALUES ('passkey-1', '01a2aa46-abe3-7410-9d85-5affbba2f09b', 'Laptop', 'dGhlIGZpeHR1cmUncyBwYXNza2V5', 'pAEBAycgBiFYIHRe0s0ZcFsm5xsdFQM/3seqXYDoognfxV5j9d5jZwLI', 0, 'singleDevice', false, 'internal', NULL, 1577926800000);
INSERT INTO public.provider_logins VALUES ('login-1', 'corp', 'ada', NULL, NULL, 1609462800000);
INSERT INTO public.rate_limits VALUES ('9244ff5f51a4ffa5ba795b4a929d7c22', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('4eb8b95898b3b8bf402241a78970c00f', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('ce39ca54a0dc247737b04c429c1f11e7', 1, 1577927700000);
INSERT INTO public.rate_limits VALUES ('156c48eaa6c7a2809ddfe3a52d1a60b4', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('bc10a570bca66be00b60bff35450fc09', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('1de24c8011e7a158838e002de8ba5088', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('74e4b31b8b9762a256970b48fb7c13ed', 1, 1577930400000);
INSERT INTO public.rate_limits VALUES ('a167a1b97b0d2d73bf8bebc92b992d77', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('5ce9ef1ff2d45b71e93ff43dec6154e7', 2, 1577927700000);
INSERT INTO public.rate_limits VALUES ('821752d9324c8ee9e4c68d40eaf3dd8e', 1, 1577930400000);
INSERT INTO public.refresh_chains OVERRIDING SYSTEM VALUE VALUES (1, '01a2aa46-abed-71fa-9908-0937b01e891b', 1577836800000);
INSERT INTO public.refresh_chains OVERRIDING SYSTEM VALUE VALUES (2, '01a2aa46-abfd-7476-bc13-9c795439e8fb', 1577926800000);
INSERT INTO public.refresh_history VALUES (1, 9034905122279316511, 1577836800000, 1577836800000, 0, 604800, 'USER_LOGOUT');
INSERT INTO public.refresh_history VALUES (2, -8312835218642126283, 1577926800000, 1577926800000, 0, 604800, NULL);
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.session_tallies VALUES ('', 'main', 'sign-ins', 1577836800000, 'external', 1);
INSERT INTO public.session_tallies VALUES ('01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', 'main', 'sign-ins', 1577836800000, 'external', 1);
INSERT INTO public.session_tallies VALUES ('01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', 'main', 'endings', 1577836800000, 'USER_LOGOUT', 1);
INSERT INTO public.session_tallies VALUES ('', 'main', 'endings', 1577836800000, 'USER_LOGOUT', 1);
INSERT INTO public.session_tally_progress VALUES (1, 1577840400000, 1);
INSERT INTO public.sessions VALUES ('01a2aa46-abfd-7476-bc13-9c795439e8fb', '01a2aa46-abe3-7410-9d85-5affbba2f09b', 'main', 'token', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', 'external', 'ios', 'phone', '', '203.0.113.7', 1577926800000, 1577926800000, 1577926800000, 1585702800000, '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', NULL, NULL, '["billing"]', 0, NULL, NULL, NULL, '09b672c169aa0239e173038944c8ee8a2a19d48f0a9af147906fd6cb48d959d5', '005f861d002e', 1578531600000, NULL, false, 1, '{"access":900000,"refresh":604800000,"idle":2592000000,"reuseGrace":30000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa46-ac28-7522-832c-cbd4e368339c', '01a2aa46-abc6-760f-bce0-e2b13329ea21', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '01123a7a55c236d18d3f7ac8f70e3c992033f9ef14d55d325e877e2dc37d1361', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa46-ac2d-73ee-8384-77ec7366fea5', '01a2aa46-abe3-7410-9d85-5affbba2f09b', 'main', 'cookie', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', 'impersonation', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1577930400000, '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', NULL, '01a2aa46-abc6-760f-bce0-e2b13329ea21', '["billing"]', 0, NULL, NULL, '01a2aa46-ac28-7522-832c-cbd4e368339c', '43400e5ac1a7845f99b526ccb4fd0db91569108f40eeb0e7431f98f2f0c96690', '005f861d002e', 1577930400000, NULL, true, 0, '{"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa46-ac30-7245-bfa8-c755e9b02f80', '01a2aa46-ac2f-743b-9269-719fdb625fb1', 'main', 'cookie', NULL, 'anonymous', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '7fe07903a37ff2bb72c8921d99ad6c5dc0e7d785041482ba596ceba93ad838a9', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa46-ac49-7259-89da-e7d8f1ed2dc2', '01a2aa46-ac47-7221-9021-fea3882d9f8c', 'client', 'cookie', NULL, 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578013200000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, 'c297abea750d50b7567f813b7bc72cbd39188fbc9522c7af24f4d8c77b49f689', '005f861d002e', 1578013200000, NULL, true, 0, '{"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa46-ac23-721e-b667-b0dbb405e9d0', '01a2aa46-abe3-7410-9d85-5affbba2f09b', 'main', 'cookie', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', 'emailAndPassword', 'web', NULL, 'Go-http-client/1.1', '127.0.0.1', 1577926800000, 1577926800000, 1577926800000, 1578531600000, '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', '01a2aa46-ac4d-7047-b55c-eab16ef03c77', NULL, '["billing"]', 60, '["NEW_DEVICE","NEW_PLATFORM","NEW_NETWORK"]', NULL, NULL, '45cd6754310531fd0fc4c95ace7ccd64418acf587727092aaa450a1a4fc24011', '005f861d002e', 1578531600000, 1577927400000, false, 0, '{"slide":604800000,"renewAfter":600000,"access":900000}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('01a2aa46-ac7f-7ea8-8506-3bdf3ecfdaa3', '01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', 'main', 'cookie', NULL, 'external', 'web', NULL, '', '', 1577926800000, 1577926800000, 1577926800000, 1578531600000, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, '3cd2b46700f2fd8d8656d304a2c33c67e1a89587657de27376fcbbea88e37eb5', '005f861d002e', 1578531600000, 1578013200000, false, 0, '{"slide":604800000,"renewAfter":86400000,"access":900000}', 1577926800000, 'otp mfa', NULL, NULL, NULL, NULL);
INSERT INTO public.signing_keys VALUES ('01a2aa46-abc3-7cd8-b2c8-fa089837e9d5', 'EdDSA', '8PRj3cYy2adHzQjnwy8V64cBdMY3_yBYoy0XeCRao2nV0gLs7kZWQ_OxemSzKa_v3OB_RQy9H1_q-0wFr5kTfGeEivUF8gKP57OzWQ', '005f861d002e', 1798153087000, 1798153087000);
INSERT INTO public.sso_accounts VALUES ('main', 'corp', 'ada', '01a2aa46-abe3-7410-9d85-5affbba2f09b', 1577926800000, NULL, NULL, NULL, NULL);
INSERT INTO public.team_members VALUES ('01a2aa46-ac52-72ea-8191-e3a5ff96f2a7', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', '01a2aa46-ac4d-7047-b55c-eab16ef03c77', '01a2aa46-abe3-7410-9d85-5affbba2f09b', 1577926800000);
INSERT INTO public.teams VALUES ('01a2aa46-ac4d-7047-b55c-eab16ef03c77', '01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', 'Audit', 1577926800000, 1577926800000);
INSERT INTO public.tenants VALUES ('01a2aa46-abe6-7a2c-b5fa-e7aae2b8553a', 'Acme', 'acme', NULL, NULL, 1577836800000, '{"updateAge":600,"maxConcurrentSessions":9,"setByTenant":[]}', '["billing"]');
INSERT INTO public.tickets VALUES ('c3ac218f3478cfb0b569115d3f6189b33c65773339ec951e2bfb13a614e41eca', 'first admin', 'main', 'first admin', '', 1798156687000);
INSERT INTO public.tickets VALUES ('63fe5456bef45058ebbc9b0dc940f42e94bb0bb8a350be0394d9b2f970859c5f', 'verify address at sign-in', 'client', '01a2aa46-ac47-7221-9021-fea3882d9f8c', 'ada@example.test', 1577930400000);
INSERT INTO public.tickets VALUES ('f2313db2307d69bc92134a6ee4d8d29c3694f15d208d972b4d25a0a9bfe9453a', 'reset password', 'main', '01a2aa46-abe3-7410-9d85-5affbba2f09b', 'ada@example.test', 1577930400000);
INSERT INTO public.tickets VALUES ('6553b5de82e6e2faa648b42ebc0c59fa89eb899011826aa5038223af8641fdd9', 'replaced session token', 'main', '01a2aa46-ac7f-7ea8-8506-3bdf3ecfdaa3', '', 1578531600000);
INSERT INTO public.totp_backup_codes VALUES ('01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', 'a9d312aa211fd348d018b81ed7d95243ca1ee602564cb5a17493881e9c867cd9');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', '09291c4f25c2e8eb95708f2c90ec809f3d4127e9ee5b2d04dfcda0d41e42e4ef');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', 'ec913baf04d928f85e5782134e692854d48701350efa779ca1744f03f1104a67');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', '5035c1c3cf0a7fc71c46288e721dd1f5a8f1b3ee23cf41a50dec3ddd4e293ef2');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', 'c588c078d0357de907ef56ece9f363acde1b20e6feb33a1b6af06c7128e81ae9');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', '17bc6128c91fefe34f768a27b900873f036395f20dc4c66f8ec39aa1f731ee26');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', 'c2c817c18c0918556ec281c0629af7e2815e4cc8fd760374e3f97562156c4db0');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', '043e7b023c6aa3bf3e809538da1e7ffcad672ca9f6b53e7ffa065452e5e7d073');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', '92d5dd79870c573e3d3fdb003b775425f20dbcc623e4c6779e862a624f00e61c');
INSERT INTO public.totp_backup_codes VALUES ('01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', 'f93eae40139582ab22d8df92c067c7019b15f55afc6ed754e68191c91dccadac');
INSERT INTO public.totp_secrets VALUES ('01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', 'YASpej-kxkfqPU_8ucuRFOk5JRMiRB64vk92e4IOcOwatVW6gUjU3JFihQ3JVFXl', '005f861d002e', 52597560, false, NULL, 1577926800000);
INSERT INTO public.user_access VALUES ('01a2aa46-abe3-7410-9d85-5affbba2f09b', 'clients', 'client-1', 1, 1577836800000);
INSERT INTO public.users VALUES ('01a2aa46-abc6-760f-bce0-e2b13329ea21', 'main', 'admin@example.test', true, '', NULL, 'admin', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa46-abe3-7410-9d85-5affbba2f09b', 'main', 'ada@example.test', true, 'Ada Ünïcode 😀', NULL, 'user', false, false, NULL, NULL, NULL, 1577836800000, 1577836800000, '$argon2id$v=19$m=19456,t=2,p=1$VgJhJe0K5AHddkqxYztb1g$B9cgN3YRJUGiskW5VNQThuSN3hwBRqIEkYOUf7zmm+8', NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa46-abe9-788e-a75c-d1d490f68c21', 'main', 'banned@example.test', true, '', NULL, 'user', false, true, NULL, NULL, NULL, 1577836800000, 1577836800000, NULL, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa46-ac2f-743b-9269-719fdb625fb1', 'main', 'm4hahj75oxm7bsclhmwrg22hgc@anonymous.placeholder.invalid', false, 'Anonymous', NULL, 'user', true, false, NULL, NULL, NULL, 1577926800000, 1577926800000, NULL, NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa46-ac47-7221-9021-fea3882d9f8c', 'client', 'ada@example.test', false, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$Y6tgBhAuijXwp9IdvhwG0Q$lUtaHKgJxEyzUrLvL7FHOYDpcSA79aawD3Rc/sLnIQs', NULL, false, NULL);
INSERT INTO public.users VALUES ('01a2aa46-ac7d-7cf7-8e2d-cacf44ba35eb', 'main', 'grace.hopper@example.test', true, '', NULL, 'user', false, false, NULL, NULL, NULL, 1577926800000, 1577926800000, '$argon2id$v=19$m=19456,t=2,p=1$UuPbpcLDy/Oe04e7YUggtQ$Kqv+VHXfTYufw/k7khyjLVzoOouzbPUO1fjYyr0KtGg', NULL, true, NULL);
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
