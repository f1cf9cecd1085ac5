package data_test

import (
	"context"
	"encoding/binary"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"net"
	"net/http"
	"net/url"
	"os"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"example.com/meritbook/data"
)

// A database is a schema of a test's own, on servers that .ci/databases started.
type database struct {
	product string
	address url.URL
	shards  []url.URL // of ClickHouse
	schema  string
}

func serverVariable(t testing.TB, name string) string {
	t.Helper()
	value := os.Getenv(name)
	if value == "" {
		reason := name + " is not set; .ci/databases starts the servers and prints it"
		if os.Getenv("CI") != "" {
			t.Fatal(reason)
		}
		t.Skip(reason)
	}
	return value
}

func serverAddress(t testing.TB, variable string) url.URL {
	t.Helper()
	u, err := url.Parse(serverVariable(t, variable))
	must(t, err)
	return *u
}

func newSchema() string { return fmt.Sprintf("test_%x", rand.Uint64()) }

func postgres(t testing.TB) *database {
	d := &database{product: "PostgreSQL", address: serverAddress(t, "MERITBOOK_TEST_POSTGRES"), schema: newSchema()}
	d.exec(t, "CREATE SCHEMA "+d.schema)
	t.Cleanup(func() { d.exec(t, "DROP SCHEMA "+d.schema+" CASCADE") })
	return d
}

func clickHouse(t testing.TB) *database {
	d := &database{product: "ClickHouse", address: serverAddress(t, "MERITBOOK_TEST_CLICKHOUSE"), schema: newSchema()}
	d.shards = []url.URL{d.address, serverAddress(t, "MERITBOOK_TEST_CLICKHOUSE_SHARD2")}
	d.exec(t, "CREATE DATABASE "+d.schema)
	t.Cleanup(func() { d.exec(t, "DROP DATABASE "+d.schema) })
	return d
}

func onEachServer(t *testing.T, test func(*testing.T, *database)) {
	t.Run("PostgreSQL", func(t *testing.T) { test(t, postgres(t)) })
	t.Run("ClickHouse", func(t *testing.T) { test(t, clickHouse(t)) })
}

// exec runs a statement on every shard.
func (d *database) exec(t testing.TB, sql string) {
	t.Helper()
	for _, shard := range d.shards {
		post(t, shard, sql)
	}
	if d.shards == nil {
		d.onPostgres(t, func(conn *pgconn.PgConn) error { return conn.Exec(context.Background(), sql).Close() })
	}
}

func (d *database) onPostgres(t testing.TB, work func(*pgconn.PgConn) error) {
	t.Helper()
	conn, err := pgconn.Connect(context.Background(), d.address.String())
	must(t, err)
	defer func() { must(t, conn.Close(context.Background())) }()
	must(t, work(conn))
}

func post(t testing.TB, shard url.URL, sql string) string {
	t.Helper()
	shard.Scheme, shard.Path = "http", "/"
	response, err := http.Post(shard.String(), "text/plain", strings.NewReader(sql))
	must(t, err)
	body, err := io.ReadAll(response.Body)
	must(t, err)
	must(t, response.Body.Close())
	if response.StatusCode != http.StatusOK {
		t.Fatalf("%.200s: %s", sql, body)
	}
	return string(body)
}

// quote differs from the product's on purpose: it spells every character as a code.
func (d *database) quote(name string) string {
	var b strings.Builder
	for _, c := range []byte(name) {
		if d.shards == nil {
			fmt.Fprintf(&b, `\%04x`, c)
		} else {
			fmt.Fprintf(&b, `\x%02x`, c)
		}
	}
	if d.shards == nil {
		return `U&"` + b.String() + `"`
	}
	return "`" + b.String() + "`"
}

var clickHouseTypes = map[string]string{"int": "Int32", "float8": "Float64", "real": "Float32", "numeric": "Decimal(18, 4)", "text": "String", "date": "Date"}

// load makes a table of a CSV text, whose empty cells are NULL. The types are
// PostgreSQL's. In ClickHouse the rows alternate between the shards.
func (d *database) load(t testing.TB, name, types, content string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(content)).ReadAll()
	must(t, err)
	kinds := strings.Fields(types)
	var columns []string
	for i, kind := range kinds {
		if d.shards != nil {
			kind = "Nullable(" + clickHouseTypes[kind] + ")"
		}
		columns = append(columns, d.quote(rows[0][i])+" "+kind)
	}
	table, definition := d.schema+"."+d.quote(name), " ("+strings.Join(columns, ", ")+")"
	if d.shards == nil {
		d.exec(t, "CREATE TABLE "+table+definition)
		d.onPostgres(t, func(conn *pgconn.PgConn) error {
			_, err := conn.CopyFrom(context.Background(), strings.NewReader(content), "COPY "+table+" FROM STDIN (FORMAT csv, HEADER)")
			return err
		})
		return
	}
	part := fmt.Sprintf("part_%x", name)
	d.exec(t, "CREATE TABLE "+d.schema+"."+part+definition+" ENGINE = Memory")
	post(t, d.address, "CREATE TABLE "+table+definition+" ENGINE = Distributed(shards, "+d.schema+", "+part+")")
	for s, shard := range d.shards {
		var b []byte
		for i := 1 + s; i < len(rows); i += len(d.shards) {
			for c, cell := range rows[i] {
				b = appendBinary(t, b, kinds[c], cell)
			}
		}
		post(t, shard, "INSERT INTO "+d.schema+"."+part+" FORMAT RowBinary\n"+string(b))
	}
}

// query reads a table of the test's schema.
func (d *database) query(t testing.TB, table string, opt options) (*data.Claims, error) {
	return queryAt(t, d.address.String(), d.schema+"."+table, opt)
}

func queryAt(t testing.TB, address, table string, opt options) (*data.Claims, error) {
	t.Setenv("WAREHOUSE", address)
	return data.Env{Hash: true}.QueryClaims("WAREHOUSE", table, opt)
}

// as is the same database for another of the users that .ci/databases sets up.
func (d database) as(user string) *database {
	password, _ := d.address.User.Password()
	d.address.User = url.UserPassword(user, password)
	return &d
}

// A relay passes connections on to a server and counts the bytes that come back.
type relay struct {
	address  string
	received atomic.Int64
	limit    atomic.Int64 // it hangs up once this many have come

	mu    sync.Mutex
	conns []net.Conn
}

func newRelay(t testing.TB, listen, target string) *relay {
	t.Helper()
	listener, err := net.Listen("tcp", listen)
	must(t, err)
	r := &relay{address: listener.Addr().String()}
	r.limit.Store(1 << 62)
	t.Cleanup(func() {
		must(t, listener.Close())
		r.hangUp()
	})
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go r.serve(client, target)
		}
	}()
	return r
}

func (r *relay) serve(client net.Conn, target string) {
	defer func() { _ = client.Close() }()
	server, err := net.Dial("tcp", target)
	if err != nil {
		return
	}
	defer func() { _ = server.Close() }()
	r.mu.Lock()
	r.conns = append(r.conns, client, server)
	r.mu.Unlock()
	go func() { _, _ = io.Copy(server, client) }()
	buffer := make([]byte, 1024)
	for {
		n, err := server.Read(buffer)
		if err != nil || r.received.Add(int64(n)) > r.limit.Load() {
			return
		}
		if _, err := client.Write(buffer[:n]); err != nil {
			return
		}
	}
}

func (r *relay) hangUp() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, conn := range r.conns {
		_ = conn.Close()
	}
}

// through is the same database behind a relay.
func (d database) through(t testing.TB) (*database, *relay) {
	r := newRelay(t, "127.0.0.1:0", d.address.Host)
	d.address.Host = r.address
	return &d, r
}

// appendBinary writes a nullable value in ClickHouse's RowBinary, because its
// text formats do not read floats to the last bit.
func appendBinary(t testing.TB, b []byte, kind, cell string) []byte {
	if cell == "" {
		return append(b, 1)
	}
	b = append(b, 0)
	var value any
	x, err := strconv.ParseFloat(cell, 64)
	switch kind {
	case "text":
		return append(binary.AppendUvarint(b, uint64(len(cell))), cell...)
	case "date":
		var day time.Time
		day, err = time.Parse(time.DateOnly, cell)
		value = uint16(day.Unix() / 86400)
	case "int":
		value = int32(x)
	case "numeric":
		value = int64(math.Round(x * 1e4))
	case "real":
		value = float32(x)
	default:
		value = x
	}
	must(t, err)
	b, err = binary.Append(b, binary.LittleEndian, value)
	must(t, err)
	return b
}
