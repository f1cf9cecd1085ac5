//go:build !unix

package main

import "os"

func resetPeak() {}

// peak is unknown on this system.
func peak(*os.ProcessState) float64 { return 0 }
