package main

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"meritbook": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", RequireExplicitExec: true, Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// status N PROGRAM ARGS… runs a program that must exit with N.
		"status": func(ts *testscript.TestScript, _ bool, args []string) {
			var exit *exec.ExitError
			if err := ts.Exec(args[1], args[2:]...); !errors.As(err, &exit) || strconv.Itoa(exit.ExitCode()) != args[0] {
				ts.Fatalf("ended with %v, not status %s", err, args[0])
			}
		},
		// stamp FILE gives a file a fixed time of modification.
		"stamp": func(ts *testscript.TestScript, _ bool, args []string) {
			ts.Check(os.Chtimes(ts.MkAbs(args[0]), time.Unix(1e9, 0), time.Unix(1e9, 0)))
		},
	}})
}
