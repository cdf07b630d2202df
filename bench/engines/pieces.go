// Package engines holds the runner protocol in the languages that needlebench can call a plain function in.
package engines

import "embed"

// Pieces has one file for each, at its path in this folder. docs/engines.md describes the protocol.
//
//go:embed c/needlebench.h go/needlebench.go java/Needlebench.java node/needlebench.js python/needlebench.py
var Pieces embed.FS
