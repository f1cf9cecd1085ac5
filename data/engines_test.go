package data_test

import (
	"crypto/tls"
	"encoding/pem"
	"fmt"
	"io"
	"net"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"testing"
)

func TestRowsThatWereReplacedAreNotCounted(t *testing.T) {
	d := clickHouse(t)
	const rows = "INSERT INTO %s.%s SELECT number, %d, %d FROM system.numbers LIMIT %d"
	for table, engine := range map[string]string{"replacing": "ReplacingMergeTree()", "collapsing": "CollapsingMergeTree(sign)"} {
		d.exec(t, fmt.Sprintf("CREATE TABLE %s.%s (serial UInt64, claims Int32, sign Int8) ENGINE = %s ORDER BY serial", d.schema, table, engine))
		post(t, d.address, fmt.Sprintf("CREATE TABLE %[1]s.all_%[2]s AS %[1]s.%[2]s ENGINE = Distributed(shards, %[1]s, %[2]s)", d.schema, table))
		d.exec(t, fmt.Sprintf(rows, d.schema, table, 0, 1, 1000))
		if table == "collapsing" {
			d.exec(t, fmt.Sprintf(rows, d.schema, table, 0, -1, 100))
		}
		d.exec(t, fmt.Sprintf(rows, d.schema, table, 1, 1, 100))
		for name, shards := range map[string]float64{table: 1, "all_" + table: 2} {
			got, err := d.as("auditor").query(t, name, options{})
			must(t, err)
			sums(t, got.Portfolio, [3]float64{1000 * shards, 100 * shards, 1000 * shards})
		}
	}
}

func TestAWideDecimalOnACutIsInTheBandAbove(t *testing.T) {
	d := clickHouse(t)
	post(t, d.address, "CREATE TABLE "+d.schema+".book (claims Int32, power Decimal(38, 20)) ENGINE = Memory")
	post(t, d.address, "INSERT INTO "+d.schema+".book FORMAT CSV\n0,124.999\n1,125\n0,125\n")
	got, err := d.query(t, "book", options{Bands: map[string][]float64{"power": {125}}})
	must(t, err)
	above, err := got.Portfolio.Where(map[string]string{"power": "≥125"})
	must(t, err)
	sums(t, above, [3]float64{2, 1, 2})
}

func TestOptionsThatPsqlTakes(t *testing.T) {
	d := postgres(t)
	d.load(t, "book", "int", "claims\n0\n1\n")
	elsewhere := *d
	elsewhere.address.Host = "127.0.0.2:" + d.address.Port() // where nothing listens
	with := func(option string) error {
		elsewhere.address.RawQuery = "hostaddr=127.0.0.1&" + option + "&" + d.address.RawQuery
		_, err := elsewhere.query(t, "book", options{})
		return err
	}
	must(t, with("keepalives=1&keepalives_idle=30&gssencmode=disable"))
	refused(t, with("gssencmode=require"), "gssencmode=require is not supported", "")
	refused(t, with("sslcrl=revoked.pem"), "sslcrl is not supported", "")
	refused(t, with("keepalive=1"), "an option that neither", "")
}

// overTLS stands in front of PostgreSQL as a server with TLS does, and gives its address and the file of its certificate.
func overTLS(t *testing.T, target string) (address, certificate string) {
	web := httptest.NewTLSServer(nil) // for its certificate, which is for 127.0.0.1
	web.Close()
	certificate = filepath.Join(t.TempDir(), "root.pem")
	must(t, os.WriteFile(certificate, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: web.Certificate().Raw}), 0o600))
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { must(t, listener.Close()) })
	serve := func(client net.Conn) {
		defer func() { _ = client.Close() }()
		_, _ = io.ReadFull(client, make([]byte, 8)) // the request for TLS
		_, _ = client.Write([]byte("S"))
		secure := tls.Server(client, &tls.Config{Certificates: web.TLS.Certificates})
		server, err := net.Dial("tcp", target)
		if err != nil {
			return
		}
		go func() {
			_, _ = io.Copy(server, secure)
			_ = server.Close()
		}()
		_, _ = io.Copy(secure, server)
	}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go serve(client)
		}
	}()
	return listener.Addr().String(), certificate
}

func TestPostgresOverTLS(t *testing.T) {
	d := postgres(t)
	d.load(t, "book", "int", "claims\n0\n1\n")
	secure := *d
	var certificate string
	secure.address.Host, certificate = overTLS(t, d.address.Host)
	secure.address.RawQuery = "sslmode=verify-full&channel_binding=disable&sslrootcert=" + url.QueryEscape(certificate)
	got, err := secure.query(t, "book", options{})
	must(t, err)
	sums(t, got.Portfolio, [3]float64{2, 1, 2})

	secure.address.RawQuery = "sslmode=verify-full"
	_, err = secure.query(t, "book", options{})
	refused(t, err, "certificate is not trusted", "")
}
