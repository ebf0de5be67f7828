package result

// Total is the summary of several tables taken together, such as the shards of a run.
func Total(tables []*Reader) (all Summary) {
	for _, r := range tables {
		all.add(r.Summary)
	}
	return all
}
