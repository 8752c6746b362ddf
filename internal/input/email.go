package input

import (
	"net/mail"
	"slices"
	"strings"

	"golang.org/x/net/idna"
	"golang.org/x/text/unicode/norm"

	"github.com/sojourn/sojourn/internal/fault"
)

const maxEmailLength = 254

// lookalikes are İ and the Kelvin sign. In lower case they are i and k, which would make the address someone else's.
const lookalikes = "\u0130\u212A"

// Email checks an address and returns it trimmed and in lower case.
//
// It keeps the spelling otherwise. A database may hold two users whose addresses
// are spellings of each other, and only the spelling tells which one is meant.
// Compare addresses with SameEmail or EmailKey, never with ==.
func Email(text string) (string, error) {
	email := strings.ToLower(strings.TrimSpace(text))
	if Trim(email) == "" {
		return "", fault.Field("email", "is required")
	}
	if !isPlainAddress(email) || !isPlainAddress(Trim(email)) || strings.ContainsAny(text, lookalikes) {
		return "", fault.Invalid.New("INVALID_EMAIL", "email is not a valid address")
	}
	return email, nil
}

// isPlainAddress reports whether text is one address with no name, comment or quotes.
func isPlainAddress(text string) bool {
	parsed, err := mail.ParseAddress(text)
	return err == nil && parsed.Address == text && len(text) <= maxEmailLength && fault.Line("email", text, maxEmailLength) == nil
}

// EmailKey returns what all spellings of an address have in common: lower case,
// composed accents (NFC) and the domain in ASCII. An ASCII address is its own key.
func EmailKey(email string) string {
	local, domain, found := strings.Cut(Trim(email), "@")
	local = norm.NFC.String(strings.ToLower(local))
	if !found {
		return local
	}
	return local + "@" + Domain(domain)
}

// SameEmail reports whether a and b are spellings of one address.
func SameEmail(a, b string) bool { return EmailKey(a) == EmailKey(b) }

// HasOtherSpellings reports whether an address from Email has letters beyond ASCII, as they are or in punycode.
func HasOtherSpellings(email string) bool { return !IsASCII(email) || strings.Contains(email, "xn--") }

// StoredEmail returns the spelling in which to store a new address from Email. It is
// the key, except that a domain that was typed in Unicode stays readable.
func StoredEmail(email string) string {
	stored := EmailKey(email)
	if _, domain, _ := strings.Cut(Trim(email), "@"); !IsASCII(domain) {
		stored = withUnicodeDomain(stored)
	}
	if !isPlainAddress(stored) { // Normalizing turns the Greek question mark into a semicolon, for one.
		return Trim(email)
	}
	return stored
}

// EmailSpellings returns email, and each spelling that StoredEmail gives for that address.
func EmailSpellings(email string) []string {
	key := EmailKey(email)
	spellings := []string{email, key, withUnicodeDomain(key)}
	slices.Sort(spellings)
	return slices.Compact(spellings)
}

// ASCIIDomainEmail returns an address with its domain in ASCII. The part before
// the @ stays as it is, because only the receiving mail server may interpret it.
func ASCIIDomainEmail(email string) string {
	email = Trim(email)
	start := strings.LastIndex(email, "@") + 1
	return email[:start] + Domain(email[start:])
}

// EmailDomain returns the Domain of an address. Text with no @ is taken as a domain.
func EmailDomain(email string) string { return Domain(email[strings.LastIndex(email, "@")+1:]) }

// Domain returns a domain name as DNS knows it: in lower case, with other letters
// in punycode. A name that IDNA does not allow keeps its letters.
func Domain(text string) string {
	domain := strings.ToLower(Trim(text))
	if IsASCII(domain) {
		return domain
	}
	ascii, err := idna.Lookup.ToASCII(domain)
	if err != nil || ascii == "" {
		return norm.NFC.String(domain)
	}
	return ascii
}

func withUnicodeDomain(key string) string {
	start := strings.LastIndex(key, "@") + 1
	return key[:start] + unicodeDomain(key[start:])
}

// unicodeDomain reverses Domain. Punycode that Domain would not have written stays as it is.
func unicodeDomain(domain string) string {
	readable, err := idna.Lookup.ToUnicode(domain)
	if err != nil || Domain(readable) != domain {
		return domain
	}
	return readable
}
