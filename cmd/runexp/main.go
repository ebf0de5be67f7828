// Command runexp runs numerical experiments from TOML files into Parquet tables.
package main

import "github.com/runexp/runexp/cli"

func main() { cli.Main() }
