package password

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/crypto/argon2"
	"golang.org/x/crypto/scrypt"
)

// OWASP's recommended cost for argon2id.
const (
	memoryKiB = 19 * 1024
	passes    = 2
	lanes     = 1
)

const argon2Header = "$argon2id$v=19$m=%d,t=%d,p=%d$"

var (
	currentHeader = fmt.Sprintf(argon2Header, memoryKiB, passes, lanes)
	phcBase64     = base64.RawStdEncoding
)

// Outdated reports whether a hash should be replaced the next time its password is verified.
func Outdated(hash string) bool { return !strings.HasPrefix(hash, currentHeader) }

func hashArgon2(password []byte) string {
	salt := make([]byte, 16)
	rand.Read(salt)
	key := argon2.IDKey(password, salt, passes, memoryKiB, lanes, 32)
	return currentHeader + phcBase64.EncodeToString(salt) + "$" + phcBase64.EncodeToString(key)
}

func verifyArgon2(password []byte, hash string) bool {
	var (
		memory, time uint32
		threads      uint8
		rest         string
	)
	if _, err := fmt.Sscanf(hash, argon2Header+"%s", &memory, &time, &threads, &rest); err != nil {
		return false
	}
	encodedSalt, encodedKey, _ := strings.Cut(rest, "$")
	salt, saltErr := phcBase64.DecodeString(encodedSalt)
	want, keyErr := phcBase64.DecodeString(encodedKey)
	// A damaged hash must not match everything, panic, or take the machine's memory.
	if saltErr != nil || keyErr != nil || len(want) < 16 || time < 1 || time > 16 || threads < 1 || memory > 256*1024 {
		return false
	}
	return subtle.ConstantTimeCompare(want, argon2.IDKey(password, salt, time, memory, threads, uint32(len(want)))) == 1
}

var (
	argon2Format = regexp.MustCompile(`^\$argon2id\$v=19\$m=\d+,t=\d+,p=\d+\$[A-Za-z0-9+/]+\$[A-Za-z0-9+/]{22,}$`)
	// A cost over 16 would let one sign-in hold a hashing worker for many seconds.
	bcryptFormat = regexp.MustCompile(`^\$2[aby]\$(0[4-9]|1[0-6])\$[./A-Za-z0-9]{53}$`)
	scryptFormat = regexp.MustCompile(`^[0-9a-f]{32}:[0-9a-f]{128}$`)
)

// KnownFormat reports whether a hash that another system made is in a format that Verify reads.
func KnownFormat(hash string) bool {
	return IsScrypt(hash) || argon2Format.MatchString(hash) || bcryptFormat.MatchString(hash)
}

// IsScrypt reports whether hash is in Better Auth's format.
func IsScrypt(hash string) bool { return scryptFormat.MatchString(hash) }

func verifyScrypt(password []byte, hash string) bool {
	salt, want, _ := strings.Cut(hash, ":") // The salt is used as text, not decoded.
	key, err := scrypt.Key(password, []byte(salt), 16384, 16, 1, 64)
	return err == nil && subtle.ConstantTimeCompare([]byte(want), []byte(hex.EncodeToString(key))) == 1
}
