// Package command builds and runs the pathway binary, for the benchmarks that need a
// whole run.
package command

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/ladmpsap/pathway/internal/vec"
)

// Binary is pathway, with a temporary folder for the results of its last run.
type Binary struct{ path, folder string }

// Build compiles the command with the same kernels as the caller. The working directory
// must be in the checkout, and the caller must Close the binary.
func Build(ctx context.Context) (*Binary, error) {
	b, err := Open("")
	if err != nil {
		return nil, err
	}
	b.path = filepath.Join(b.folder, "pathway.exe") // a name that every system runs
	tags := map[bool]string{false: "noasm"}[vec.Vectorised()]
	if _, err := finish(exec.CommandContext(ctx, "go", "build", "-tags", tags, "-o", b.path, "github.com/ladmpsap/pathway/cmd/pathway")); err != nil {
		b.Close()
		return nil, err
	}
	return b, nil
}

// Open takes a binary that exists, such as an earlier release. The caller must Close it.
func Open(path string) (*Binary, error) {
	folder, err := os.MkdirTemp("", "pathway-bench")
	return &Binary{path, folder}, err
}

// Close removes the results, and a binary that was built.
func (b *Binary) Close() { _ = os.RemoveAll(b.folder) } // it is temporary

// Run replaces the last results. Any exit code but 0, such as that for an uncertified
// fit, is an error.
func (b *Binary) Run(ctx context.Context, args ...string) (*os.ProcessState, error) {
	return finish(exec.CommandContext(ctx, b.path, append(args, "--quiet", "--force", "-o", b.Result(""))...))
}

func finish(cmd *exec.Cmd) (*os.ProcessState, error) {
	if printed, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%w\n%s", err, printed)
	}
	return cmd.ProcessState, nil
}

// Result returns the path of a file that the last run wrote.
func (b *Binary) Result(name string) string { return filepath.Join(b.folder, "out", name) }

// Decode reads a JSON file that the last run wrote.
func (b *Binary) Decode(name string, into any) error {
	text, err := os.ReadFile(b.Result(name))
	if err != nil {
		return err
	}
	return json.Unmarshal(text, into)
}
