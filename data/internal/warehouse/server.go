package warehouse

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"time"
)

// connectTimeout applies unless the connection string gives its own. A query has
// no limit, because a large table may take long.
const connectTimeout = 10 * time.Second

// Kind is what a column's type means for reading it.
type Kind int

// Whatever is no number, such as a date, is read as Text.
const (
	Text  Kind = iota
	Exact      // an integer or decimal
	Float32
	Float64
)

// Column is a column of a table.
type Column struct {
	Name string
	Kind Kind
	// uncut says that the server cannot be trusted to put it in bands.
	uncut bool
	// dated says that its type is that of a day or a moment, and wide that ClickHouse's plain dates cannot hold it.
	dated, wide bool
}

// Key is a column to group by. Cuts, which need a column of numbers, merge the
// finite values of each band into one value that lies in it.
type Key struct {
	Column
	Cuts []float64
}

// driver is what differs between servers.
type driver interface {
	dialect
	columns(from string) ([]Column, error)
	// current gives what to select from for the rows that the table holds now.
	current(name Name, from string) (string, error)
	// query yields each row as text, with "" for NULL. A driver drops a row that is just one empty cell.
	query(sql string, yield func(cells []string) error) error
	close()
}

// Conn is a read-only connection.
type Conn struct {
	Product string // "PostgreSQL" or "ClickHouse"
	driver  driver
}

// ErrNoServer says that a text is no connection string, or is a web address at
// which no ClickHouse answers. It does not say which: the text may be a secret
// that has nothing to do with us.
var ErrNoServer = errors.New("no warehouse")

// Open connects to the server that a connection string names. The context ends any query, on the server too.
func Open(ctx context.Context, address string) (*Conn, error) {
	var c Conn
	var err error
	switch scheme, rest, found := strings.Cut(strings.TrimSpace(address), "://"); {
	case found && (scheme == "postgres" || scheme == "postgresql"):
		c.Product = "PostgreSQL"
		c.driver, err = openPostgres(ctx, scheme+"://"+rest)
	case found && (scheme == "clickhouse" || scheme == "http" || scheme == "https"):
		c.Product = "ClickHouse"
		c.driver, err = openClickHouse(ctx, scheme, rest)
	default:
		err = ErrNoServer
	}
	if err != nil {
		return nil, err
	}
	return &c, nil
}

// Close ends the connection.
func (c *Conn) Close() { c.driver.close() }

var (
	errMalformed = errors.New("the connection string is malformed or has an invalid option; its form is scheme://user:password@host:port/database, " +
		"with characters such as @, / and % in the password written as %40, %2F and %25")
	errLogin      = errors.New("the server refused the login; check the user and password in the connection string")
	errNoDatabase = errors.New("the server has no database of that name")
	errNoTable    = errors.New("there is no such table; letter case counts, and a table elsewhere is written schema.table")
	errForbidden  = errors.New("the connection's user may not read the table")
	errStopped    = errors.New("the server stopped the query, at one of its limits on time, memory or size or at someone's request")
	errBroken     = errors.New("the server's answer broke off or could not be understood")
	errShard      = errors.New("a shard or remote server behind the table is down or does not answer; no partial portfolio is made from the others")
)

func refusal(code string) error {
	return fmt.Errorf("the server refused with its error code %s; its message may name hosts and users, so look for it in the server's log", code)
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
		return errors.New("the server cannot be reached; check that it runs, and the host and port in the connection string")
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF), operation != nil:
		return errors.New("the server closed the connection; check the port and the TLS options in the connection string")
	}
	return errors.New("what answers does not speak the expected protocol; check the port and the TLS options in the connection string (ClickHouse is read through its HTTP port)")
}
