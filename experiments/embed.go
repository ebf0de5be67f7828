// Package experiments embeds the built-in studies and their tables, so that an
// installed binary can run them by name from any folder.
package experiments

import "embed"

// Files holds NAME.toml for each study, and the folder data.
//
//go:embed *.toml data
var Files embed.FS
