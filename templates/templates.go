// Package templates holds the page templates, style sheet and scripts of HTML reports.
package templates

import "embed"

// Files are the defaults. An author's templates folder replaces those of which it has a namesake.
//
//go:embed *.html *.css *.js
var Files embed.FS
