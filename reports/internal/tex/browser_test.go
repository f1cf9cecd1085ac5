package tex

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"
)

// The cells hold numbers of different widths, so only alignment can bring their edges together.
const (
	alignedFormula = `\begin{aligned} 1 &= 2222 \\ 3333 &= 4 \end{aligned}`
	measureScript  = `onload = async () => {
		const [font] = document.fonts;
		await font.load().catch(() => {});
		const [a, b, c, d] = [...document.querySelectorAll("mn")].map(n => n.getBoundingClientRect());
		const same = (x, y) => Math.abs(x - y) < 0.5;
		document.title = "font " + font.status + ", right " + same(a.right, c.right) + ", left " + same(b.left, d.left);
	}`
)

func TestChromiumLoadsTheFontAndAlignsColumns(t *testing.T) {
	chromium, err := exec.LookPath("chromium")
	if err != nil || testing.Short() {
		t.Skip("needs chromium on PATH, and no -short")
	}
	folder := t.TempDir()
	page := filepath.Join(folder, "page.html")
	content := `<!doctype html><meta charset="utf-8"><title></title><style>` + FontFace() +
		`math{font-family:"Latin Modern Math"}</style>` + render(t, alignedFormula, true) +
		"<script>" + measureScript + "</script>"
	if err := os.WriteFile(page, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--user-data-dir=" + filepath.Join(folder, "profile"), "--virtual-time-budget=5000", "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium will not start as root without it
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, chromium, append(args, "file://"+page)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	got := string(regexp.MustCompile(`<title>.*</title>`).Find(dom))
	if want := "<title>font loaded, right true, left true</title>"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
