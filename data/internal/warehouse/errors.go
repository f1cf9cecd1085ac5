package warehouse

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
)

var (
	errMalformed = errors.New("the connection string is malformed or has an invalid option; " +
		"its form is scheme://user:password@host:port/database, " +
		"with characters such as @, / and % in the password written as %40, %2F and %25")
	errLogin      = errors.New("the server refused the login; check the user and password in the connection string")
	errNoDatabase = errors.New("the server has no database of that name")
	errNoTable    = errors.New("there is no such table; " +
		"letter case counts, and a table elsewhere is written schema.table")
	errForbidden = errors.New("the connection's user may not read the table")
	errStopped   = errors.New("the server stopped the query, " +
		"at one of its limits on time, memory or size or at someone's request")
	errBroken = errors.New("the server's answer broke off or could not be understood")
	errShard  = errors.New("a shard or remote server behind the table is down or does not answer; " +
		"no partial portfolio is made from the others")
)

func refusal(code string) error {
	return fmt.Errorf("the server refused with its error code %s; "+
		"its message may name hosts and users, so look for it in the server's log", code)
}

// unreachable words a failure to connect in which the server had no say.
func unreachable(err error) error {
	var network net.Error
	var lookup *net.DNSError
	var certificate *tls.CertificateVerificationError
	var operation *net.OpError
	switch {
	case errors.As(err, &lookup):
		return errors.New("the host in the connection string was not found")
	case errors.Is(err, context.DeadlineExceeded), errors.As(err, &network) && network.Timeout():
		return errors.New("the server did not answer in time")
	case errors.As(err, &certificate):
		return errors.New("the server's TLS certificate is not trusted, or is for another host")
	case errors.As(err, &operation) && operation.Op == "dial":
		return errors.New("the server cannot be reached; " +
			"check that it runs, and the host and port in the connection string")
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF), operation != nil:
		return errors.New("the server closed the connection; " +
			"check the port and the TLS options in the connection string")
	}
	return errors.New("what answers does not speak the expected protocol; " +
		"check the port and the TLS options in the connection string (ClickHouse is read through its HTTP port)")
}
