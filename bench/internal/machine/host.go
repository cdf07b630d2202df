package machine

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"os"
	"path/filepath"
)

// hostMark tells hosts apart. A plain hash would confirm a guess at the name, so its key never leaves the host.
func hostMark() string {
	name, _ := os.Hostname()
	hash := hmac.New(sha256.New, hostKey())
	hash.Write([]byte(name))
	return hex.EncodeToString(hash.Sum(nil)[:8])
}

// hostKey makes one the first time. Where that cannot be kept, each run seems to be on
// another host, and so its samples are never pooled with the wrong ones.
func hostKey() []byte {
	fresh := []byte(rand.Text())
	dir, err := os.UserConfigDir()
	if err != nil {
		return fresh
	}
	path := filepath.Join(dir, "needlebench", "host-key")
	if kept, _ := os.ReadFile(path); len(kept) > 0 {
		return kept
	}
	if os.MkdirAll(filepath.Dir(path), 0o700) == nil {
		os.WriteFile(path, fresh, 0o600)
	}
	return fresh
}
