package config

// App is what the keys under auth say about the app's own users, and about what its clients may do.
type App struct {
	NoDeleteUser bool // users may not delete their own account
	JWTHeader    bool // get-session sends a JWT in set-auth-jwt
}

// appEntry holds those keys as written.
type appEntry struct {
	DeleteUser *bool `json:"deleteUser"`
	JWTHeader  bool  `json:"jwtHeader"`
}

func (e *appEntry) apply(c *Config) error {
	c.NoDeleteUser = e.DeleteUser != nil && !*e.DeleteUser
	c.JWTHeader = e.JWTHeader
	return nil
}
