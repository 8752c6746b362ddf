package password

import "regexp"

var argon2Format = regexp.MustCompile(`^\$argon2id\$v=19\$m=\d+,t=\d+,p=\d+\$[A-Za-z0-9+/]+\$[A-Za-z0-9+/]{22,}$`)

// KnownFormat reports whether a hash that another system made is in a format that Verify reads.
func KnownFormat(hash string) bool { return IsScrypt(hash) || argon2Format.MatchString(hash) }
