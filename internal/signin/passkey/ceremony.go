package passkey

import (
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"slices"
	"strings"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"
	"github.com/google/uuid"

	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/value"
)

// ChallengeLifetime is how long a ceremony may take.
const ChallengeLifetime = 5 * value.Minute

var (
	errRegistration   = fault.Invalid.New("FAILED_TO_VERIFY_REGISTRATION", "the passkey could not be added")
	errAuthentication = fault.Unauthorized.New("AUTHENTICATION_FAILED", "the passkey was refused")
)

// RelyingParty is this server as authenticators know it.
type RelyingParty struct {
	ID         string // the domain to which passkeys belong
	Name       string
	Trusts     func(origin string) bool // of web pages
	AppOrigins []string                 // of native apps, as in android:apk-key-hash:…
}

// library returns the checker for a ceremony that took place at an origin, or
// for starting one if that is empty. It is made each time, since the library
// takes a fixed list and trusted origins may have wildcards.
func (rp RelyingParty) library(origin string) (*webauthn.WebAuthn, error) {
	if err := protocol.ValidateRPID(rp.ID); err != nil {
		return nil, fault.Invalid.New("PASSKEY_NEEDS_DOMAIN",
			"passkeys belong to a domain name, and %q is not one: use a name such as localhost in BASE_URL", rp.ID)
	}
	timeout := webauthn.TimeoutConfig{Timeout: ChallengeLifetime.Std()}
	settings := &webauthn.Config{
		RPID:                  rp.ID,
		RPDisplayName:         rp.Name,
		RPOrigins:             []string{"https://" + rp.ID},
		AttestationPreference: protocol.PreferNoAttestation,
		AuthenticatorSelection: protocol.AuthenticatorSelection{
			// Signing in without a user name needs a key that the device can find by itself.
			ResidentKey:        protocol.ResidentKeyRequirementRequired,
			RequireResidentKey: new(true),
			UserVerification:   protocol.VerificationPreferred,
		},
		Timeouts:                          webauthn.TimeoutsConfig{Login: timeout, Registration: timeout},
		ExtensionsUnsolicitedOutputPolicy: protocol.UnsolicitedOutputPolicyIgnore,
	}
	switch {
	case origin == "":
	case !slices.Contains(rp.AppOrigins, origin) && !rp.Trusts(origin):
		return nil, fault.Forbidden.New("INVALID_ORIGIN", "the passkey was used at %.100q: add that to trustedOrigins, or to the passkey strategy's origins", origin)
	case protocol.IsKnownOpaqueOrigin(origin):
		settings.RPOpaqueOrigins = []string{origin}
	case protocol.IsOpaqueOrigin(origin):
		return nil, fault.Forbidden.New("INVALID_ORIGIN", "the passkey was used at %.100q, which is neither a web page nor an app as WebAuthn names one", origin)
	default:
		settings.RPOrigins = []string{origin}
	}
	return webauthn.New(settings)
}

// webauthnUser is a user as the library wants one.
type webauthnUser struct {
	handle      []byte
	name, label string
	keys        []webauthn.Credential
}

func (h webauthnUser) WebAuthnID() []byte                         { return h.handle }
func (h webauthnUser) WebAuthnName() string                       { return h.name }
func (h webauthnUser) WebAuthnDisplayName() string                { return h.label }
func (h webauthnUser) WebAuthnCredentials() []webauthn.Credential { return h.keys }

// handleOf fits any user id into the 64 bytes that a handle may have.
func handleOf(userID string) []byte {
	sum := sha256.Sum256([]byte(userID))
	return sum[:]
}

func (rp RelyingParty) beginRegistration(who webauthnUser, existing []Passkey, attachment string) (*protocol.CredentialCreation, *webauthn.SessionData, error) {
	library, err := rp.library("")
	if err != nil {
		return nil, nil, err
	}
	var excluded []protocol.CredentialDescriptor
	for _, key := range existing {
		if credential, err := key.credential(); err == nil {
			excluded = append(excluded, credential.Descriptor())
		}
	}
	selection := library.Config.AuthenticatorSelection
	selection.AuthenticatorAttachment = protocol.AuthenticatorAttachment(attachment)
	return library.BeginRegistration(who, webauthn.WithExclusions(excluded), webauthn.WithAuthenticatorSelection(selection))
}

func (rp RelyingParty) finishRegistration(userID string, begun webauthn.SessionData, answer *protocol.ParsedCredentialCreationData) (Passkey, error) {
	library, err := rp.library(answer.Response.CollectedClientData.Origin)
	if err != nil {
		return Passkey{}, err
	}
	credential, err := library.CreateCredential(webauthnUser{handle: handleOf(userID)}, begun, answer)
	if err != nil {
		return Passkey{}, refusal(errRegistration, err)
	}
	key := Passkey{
		ID:           value.NewID(),
		UserID:       userID,
		CredentialID: base64.RawURLEncoding.EncodeToString(credential.ID),
		PublicKey:    base64.StdEncoding.EncodeToString(credential.PublicKey),
		Counter:      int64(credential.Authenticator.SignCount),
		DeviceType:   singleDevice,
		BackedUp:     credential.Flags.BackupState,
	}
	if credential.Flags.BackupEligible {
		key.DeviceType = multiDevice
	}
	var transports []string
	for _, transport := range credential.Transport {
		transports = append(transports, string(transport))
	}
	key.Transports = value.Text(value.Clip(strings.Join(transports, ","), 100))
	if model, err := uuid.FromBytes(credential.Authenticator.AAGUID); err == nil {
		key.AAGUID = value.Text(model.String())
	}
	return key, nil
}

func (rp RelyingParty) beginSignIn() (*protocol.CredentialAssertion, *webauthn.SessionData, error) {
	library, err := rp.library("")
	if err != nil {
		return nil, nil, err
	}
	return library.BeginDiscoverableLogin()
}

// finishSignIn checks an assertion, and returns the key with its new counter and backup state.
func (rp RelyingParty) finishSignIn(key Passkey, begun webauthn.SessionData, answer *protocol.ParsedCredentialAssertionData) (Passkey, error) {
	library, err := rp.library(answer.Response.CollectedClientData.Origin)
	if err != nil {
		return key, err
	}
	credential, err := key.credential()
	if err != nil {
		return key, refusal(errAuthentication, err)
	}
	// The credential's id alone names the user. The handle is not signed, and
	// Better Auth, from which a key may come, makes a random one and forgets it.
	begun.UserID = answer.Response.UserHandle
	// Some Android devices say that a key can be backed up only after it was registered.
	credential.Flags.BackupEligible = answer.Response.AuthenticatorData.Flags.HasBackupEligible()

	used, err := library.ValidateLogin(webauthnUser{handle: begun.UserID, keys: []webauthn.Credential{credential}}, begun, answer)
	if err != nil {
		return key, refusal(errAuthentication, err)
	}
	if used.Authenticator.CloneWarning {
		return key, errCloned
	}
	key.Counter, key.BackedUp = int64(used.Authenticator.SignCount), used.Flags.BackupState
	return key, nil
}

var errCloned = refusal(errAuthentication, errors.New("its counter did not advance, so it may have been copied"))

func (k Passkey) credential() (webauthn.Credential, error) {
	id, idErr := base64.RawURLEncoding.DecodeString(k.CredentialID)
	publicKey, keyErr := base64.StdEncoding.DecodeString(k.PublicKey)
	credential := webauthn.Credential{ID: id, PublicKey: publicKey, Authenticator: webauthn.Authenticator{SignCount: uint32(k.Counter)}}
	for transport := range strings.FieldsFuncSeq(string(k.Transports), func(r rune) bool { return r == ',' }) {
		credential.Transport = append(credential.Transport, protocol.AuthenticatorTransport(transport))
	}
	return credential, errors.Join(idErr, keyErr)
}

func refusal(kind *fault.Error, cause error) *fault.Error {
	return kind.Kind.New(kind.Code, "%s: %s", kind.Message, value.Clip(cause.Error(), 200))
}
