package db

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// The SQLSTATE codes that get special treatment.
const (
	protocolViolation     = "08P01"
	uniqueViolation       = "23505"
	readOnlyTransaction   = "25006"
	invalidAuthorization  = "28000"
	invalidPassword       = "28P01"
	unknownDatabase       = "3D000"
	deadlockDetected      = "40P01"
	insufficientPrivilege = "42501"
	unknownParameter      = "42704"
	tooManyConnections    = "53300"
)

var errStandby = errors.New("the server is a standby")

// sqlState returns the code of an error that PostgreSQL sent, or "".
func sqlState(err error) string {
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok {
		return failure.Code
	}
	return ""
}

// statementErrorClasses are the SQLSTATE classes in which the statement is to blame:
// unsupported, cardinality, data, constraint, syntax or privilege, and size limits.
var statementErrorClasses = []string{"0A", "21", "22", "23", "42", "54"}

// postgresError turns every failure that is not the statement's own into ErrUnavailable.
func postgresError(err error) error {
	if err == nil {
		return nil
	}
	if _, isScanError := errors.AsType[pgx.ScanArgError](err); isScanError {
		return err
	}
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok {
		if failure.Routine == "PreventCommandDuringRecovery" { // primaryOnly has raised it.
			return ErrUnavailable.Because(fmt.Errorf("%w: %w", errStandby, err))
		}
		if len(failure.Code) > 2 && slices.Contains(statementErrorClasses, failure.Code[:2]) {
			return err
		}
	}
	return ErrUnavailable.Because(err)
}

// serverReason names a refusal by its code alone, for when its text could quote a password.
func serverReason(err error) string {
	if state := sqlState(err); state != "" {
		return " (SQLSTATE " + state + ")"
	}
	return ""
}

// postgresAdvice says what to do about an error at start, or returns "".
func postgresAdvice(err error) string {
	if errors.Is(err, errStandby) {
		return "a standby would accept sessions that have ended, so give the primary's address, or list every server in the URL"
	}
	switch sqlState(err) {
	case invalidPassword, invalidAuthorization:
		return "check the user, the password and sslmode in the URL, and " + encodePasswordAdvice
	case unknownDatabase:
		return "create the database, or correct its name in the URL"
	case unknownParameter:
		return "remove that parameter from the URL, or correct its spelling"
	case insufficientPrivilege:
		return "connect as the role that owns sojourn's tables, or grant this role CONNECT on the database and USAGE and CREATE on the schema"
	case tooManyConnections:
		return "close other connections, raise the server's limit, or connect through a pooler"
	case readOnlyTransaction:
		return "the tables must be created or upgraded, so turn default_transaction_read_only off"
	case protocolViolation:
		if strings.Contains(err.Error(), "startup parameter") {
			return "the pooler cannot honour that parameter, so remove it from the URL and set it with ALTER ROLE ... SET"
		}
		return "check the user, the password and the database against the pooler's settings, and look at the pooler's log"
	}
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return "give the server's root certificate as sslrootcert, and a host name that the certificate lists"
	}
	_, cannotConnect := errors.AsType[*pgconn.ConnectError](err)
	_, cannotResolve := errors.AsType[*net.DNSError](err)
	if cannotConnect || cannotResolve || errors.Is(err, context.DeadlineExceeded) {
		return "check that the database is running, and that its URL is right"
	}
	return ""
}
