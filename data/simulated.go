package data

import (
	"compress/gzip"
	"errors"
	"io"
)

// SimulatedExtracts gives the bundled policy file and its register as CSV text.
func SimulatedExtracts() (policies, register []byte, err error) {
	policies, errPolicies := unpack(claimSources.entries[SimulatedPolicies].file)
	register, errRegister := unpack(registers.entries[SimulatedClaims].file)
	return policies, register, errors.Join(errPolicies, errRegister)
}

func unpack(name string) ([]byte, error) {
	file, err := bundledFiles.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it is embedded
	text, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(text)
}
