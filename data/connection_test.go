package data_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/meritbook/data"
)

// discreet checks that no part of an address shows in a result or an error.
func discreet(t *testing.T, shown any, address url.URL) {
	t.Helper()
	text := fmt.Sprintf("%+v", shown)
	password, _ := address.User.Password()
	for _, secret := range []string{address.User.Username(), password, address.Hostname(), ":" + address.Port()} {
		if strings.Contains(text, secret) {
			t.Errorf("%q shows in: %s", secret, text)
		}
	}
}

// standIn serves each connection with handle, and gives an address with a user and password.
func standIn(t *testing.T, handle func(net.Conn)) url.URL {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { must(t, listener.Close()) })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go func() {
				handle(conn)
				_ = conn.Close()
			}()
		}
	}()
	return secretAt(listener.Addr())
}

func secretAt(address net.Addr) url.URL {
	return url.URL{User: url.UserPassword("alice", "hunter2"), Host: address.String(), Path: "/db"}
}

func withScheme(scheme string, u url.URL) string {
	u.Scheme = scheme
	return u.String()
}

func TestConnectionStringInPlaceOfAName(t *testing.T) {
	address := standIn(t, func(net.Conn) { t.Error("a connection was made") })
	t.Setenv("WAREHOUSE", withScheme("postgres", address))
	for _, text := range []string{withScheme("postgres", address), withScheme("https", address), "alice:hunter2@" + address.Host, "user=alice password=hunter2"} {
		for _, args := range [][2]string{{text, "book"}, {"WAREHOUSE", text}} {
			_, err := data.Env{}.QueryClaims(args[0], args[1], options{})
			if !errors.Is(err, data.ErrNotAName) {
				t.Errorf("%q gave %v", args, err)
			}
			discreet(t, err, address)
		}
	}
	for _, table := range []string{"", "a.", ".a", "a.b.c", "a\x00b"} {
		_, err := data.Env{}.QueryClaims("WAREHOUSE", table, options{})
		holds(t, fmt.Sprint(err), "schema.table")
	}
	_, err := data.Env{}.QueryClaims("WAREHOUSE", "book", options{Sheet: "a"})
	holds(t, fmt.Sprint(err), "for files")
}

func TestOtherVariablesLookUnset(t *testing.T) {
	_, unset := data.Env{}.QueryClaims("MERITBOOK_NEVER_SET", "book", options{})
	refused(t, unset, "environment variable|postgres://", "")
	web := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "1 secret\tpage\n") }))
	defer web.Close()
	site, dead := secretAt(web.Listener.Addr()), standIn(t, func(net.Conn) {})
	for _, value := range []string{"", "hunter2", "/home/alice", "postgres", withScheme("mysql", dead), withScheme("http", site), withScheme("https", site),
		withScheme("http", dead), "http://alice:%zz@" + dead.Host} {
		_, err := queryAt(t, value, "book", options{})
		equal(t, fmt.Sprint(err), unset.Error())
	}
}

func TestFailuresToConnect(t *testing.T) {
	silent := standIn(t, func(conn net.Conn) { _, _ = io.Copy(io.Discard, conn) })
	rude := standIn(t, func(net.Conn) {})
	untrusted := httptest.NewUnstartedServer(http.NotFoundHandler())
	untrusted.Config.ErrorLog = log.New(io.Discard, "", 0)
	untrusted.StartTLS()
	defer untrusted.Close()
	selfSigned := secretAt(untrusted.Listener.Addr())
	for _, c := range []struct {
		text    string
		address url.URL
		error   string
	}{
		{"postgres://alice:hunter2%zz@" + rude.Host, rude, "malformed"},
		{withScheme("postgres", rude) + "?sslmode=hunter2", rude, "malformed"},
		{"clickhouse://alice:hunter2%zz@" + rude.Host, rude, "malformed"},
		{"clickhouse://alice:hunter2/x@" + rude.Host, rude, "malformed"},
		{withScheme("clickhouse", rude) + "?timeout=hunter2", rude, "malformed"},
		{withScheme("postgresql", rude), rude, "check the port"},
		{withScheme("clickhouse", rude), rude, "check the port"},
		{withScheme("postgres", silent) + "?connect_timeout=1", silent, "in time"},
		{withScheme("clickhouse", silent) + "?timeout=200ms", silent, "in time"},
		{withScheme("clickhouse", selfSigned) + "?secure=true", selfSigned, "certificate"},
	} {
		start := time.Now()
		_, err := queryAt(t, c.text, "book", options{})
		refused(t, err, c.error, "")
		discreet(t, err, c.address)
		if took := time.Since(start); took > 8*time.Second {
			t.Errorf("%s took %v", c.text, took)
		}
	}
}

func TestLogins(t *testing.T) {
	onEachServer(t, func(t *testing.T, d *database) {
		d.load(t, "book", "int", "claims\n0\n1\n")
		got, err := d.query(t, "book", options{})
		must(t, err)
		discreet(t, got, d.address)

		wrongPassword, wrongDatabase := *d, *d
		wrongPassword.address.User = url.UserPassword(d.address.User.Username(), "hunter2")
		wrongDatabase.address.Path = "/absent"
		for other, cause := range map[*database]string{&wrongPassword: "refused the login", d.as("nobody"): "refused the login", &wrongDatabase: "no database"} {
			_, err := other.query(t, "book", options{})
			refused(t, err, cause, "")
			discreet(t, err, other.address)
		}
	})
}

func TestClickHouseAddresses(t *testing.T) {
	d := clickHouse(t)
	d.load(t, "book", "int", "claims\n0\n1\n")
	stderr, err := os.Create(filepath.Join(t.TempDir(), "stderr"))
	must(t, err)
	defer func(old *os.File) { os.Stderr = old }(os.Stderr)
	os.Stderr = stderr

	address := d.address
	address.Path, address.RawQuery = d.schema, "debug=1&extremes=1"
	got, err := queryAt(t, withScheme("http", address), "book", options{})
	must(t, err)
	sums(t, got.Portfolio, [3]float64{2, 1, 2})
	must(t, stderr.Close())
	logged, err := os.ReadFile(stderr.Name())
	must(t, err)
	equal(t, string(logged), "")
}

func TestPostgresIsReadOnly(t *testing.T) {
	d := postgres(t)
	d.exec(t, fmt.Sprintf("CREATE SEQUENCE %[1]s.counter; CREATE VIEW %[1]s.writing AS SELECT nextval('%[1]s.counter') AS claims", d.schema))
	_, err := d.query(t, "writing", options{})
	refused(t, err, "read-only", "")
}

func TestClickHouseIsReadOnly(t *testing.T) {
	d := clickHouse(t)
	d.exec(t, "CREATE VIEW "+d.schema+".mode AS SELECT value AS claims FROM system.settings WHERE name = 'readonly'")
	for user, want := range map[string]float64{"actuary": 2, "auditor": 1} {
		got, err := d.as(user).query(t, "mode", options{})
		must(t, err)
		equal(t, got.Portfolio.Claims(), want)
	}
}

func TestLimitsNeverCutThePortfolio(t *testing.T) {
	d := clickHouse(t)
	d.load(t, "book", "int int float8 float8", policies(1000))
	d.address.RawQuery = "max_rows_to_group_by=2&group_by_overflow_mode=any"
	_, err := d.query(t, "book", options{})
	refused(t, err, "limits", "")
}

func TestShardDown(t *testing.T) {
	d := clickHouse(t)
	listen, target, _ := strings.Cut(serverVariable(t, "MERITBOOK_TEST_CLICKHOUSE_RELAY"), ",")
	secondShard := newRelay(t, listen, target)
	d.load(t, "book", "int int float8 float8", policies(1000))
	post(t, d.address, fmt.Sprintf("CREATE TABLE %[1]s.relayed AS %[1]s.book ENGINE = Distributed(relayed, %[1]s, part_%[2]x)", d.schema, "book"))
	users := []string{"actuary", "auditor", "hasty"}
	for _, user := range users {
		got, err := d.as(user).query(t, "relayed", options{})
		must(t, err)
		sums(t, got.Portfolio, [3]float64{1000, 600, 750})
	}

	secondShard.limit.Store(0)
	secondShard.hangUp()
	// Left to its profile, the server does answer with half the rows.
	equal(t, post(t, d.as("hasty").address, "SELECT count() FROM "+d.schema+".relayed"), "500\n")
	for _, user := range users {
		_, err := d.as(user).query(t, "relayed", options{})
		refused(t, err, "shard|is down", "")
		discreet(t, err, d.as(user).address)
	}
	_, err := d.as("hasty_auditor").query(t, "relayed", options{})
	refused(t, err, "skip_unavailable_shards could falsify|readonly=1", "")
}
