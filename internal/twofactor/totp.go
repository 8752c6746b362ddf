package twofactor

import (
	"bytes"
	"encoding/base32"
	"encoding/base64"
	"fmt"
	"image/png"
	"net/url"
	"strings"

	"github.com/pquerna/otp"
	"github.com/pquerna/otp/hotp"

	"github.com/sojourn/sojourn/internal/db"
	"github.com/sojourn/sojourn/internal/fault"
	"github.com/sojourn/sojourn/internal/input"
	"github.com/sojourn/sojourn/internal/secret"
)

const (
	stepSeconds = 30
	// drift is how many steps early or late a code may be, as clocks differ and typing takes time.
	drift = 1
	// lateSteps is how far back a code is recognised in order to say that it is too old.
	lateSteps = 10
)

// Why a TOTP code is refused. Better Auth has one code for all.
var (
	ErrWrongCode = fault.Unauthorized.New("INVALID_CODE", "the code is wrong")
	errUsedCode  = fault.Unauthorized.New(ErrWrongCode.Code, "this code has been used: wait for your app to show the next one")
	errLateCode  = fault.Unauthorized.New(ErrWrongCode.Code, "this code has expired: enter the one that your app shows now, and check your device's clock")
	errNoKey     = fault.Unauthorized.New(ErrWrongCode.Code, "your app's codes cannot be checked here any more: use a backup code, or ask an admin to remove the second factor")
)

var keyEncoding = base32.StdEncoding.WithPadding(base32.NoPadding)

func codeOfStep(key []byte, step int64) string {
	code, _ := hotp.GenerateCode(keyEncoding.EncodeToString(key), uint64(step)) // It fails only on a key that is not base32.
	return code
}

// Spend accepts a code once. Every earlier code is refused from then on too.
func (f *Factor) Spend(tx *db.Tx, typed string) *fault.Error {
	if f == nil || len(f.Key) == 0 {
		return errNoKey
	}
	code, now, refusal := input.Code(typed), tx.Now().Unix()/stepSeconds, ErrWrongCode
	for step := now - lateSteps; step <= now+drift; step++ {
		switch {
		case !secret.Equal(code, codeOfStep(f.Key, step)):
		case step < now-drift:
			refusal = errLateCode
		case step <= f.lastStep:
			refusal = errUsedCode
		default:
			tx.Do(`UPDATE totp_secrets SET last_step = $2 WHERE user_id = $1`, f.userID, step)
			return nil
		}
	}
	return refusal
}

// LooksLikeTOTP tells an app's code from a backup code, where one field takes both.
func LooksLikeTOTP(typed string) bool { return len(input.Code(typed)) < backupCodeLength }

// URI returns what an authenticator app scans.
func (f *Factor) URI(issuer, account string) string {
	// Apps read a plus as itself, and split the label at its first colon.
	escape := func(text string) string { return strings.ReplaceAll(url.QueryEscape(text), "+", "%20") }
	issuer = escape(strings.ReplaceAll(issuer, ":", " "))
	return fmt.Sprintf("otpauth://totp/%s:%s?secret=%s&issuer=%s&digits=6&period=%d", issuer, escape(account), keyEncoding.EncodeToString(f.Key), issuer, stepSeconds)
}

// QRCode returns a URI as a PNG image in a data: URL.
func QRCode(uri string) (string, error) {
	const pixels = 400
	key, err := otp.NewKeyFromURL(uri)
	if err != nil {
		return "", err
	}
	picture, err := key.Image(pixels, pixels)
	if err != nil {
		return "", err
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		return "", err
	}
	return "data:image/png;base64," + base64.StdEncoding.EncodeToString(encoded.Bytes()), nil
}
