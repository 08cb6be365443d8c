package job

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"slices"

	"github.com/ladmpsap/pathway/output"
)

// Checksum is that of an input in run.json.
func Checksum(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

// Provide writes inputs that the job makes for itself. They are no results, so no
// later job removes them. Their names are those that a user's own data may have, so
// even with Force they replace only what the same command left there.
func (j *Job) Provide(inputs []output.File) error {
	earlier := j.earlierRecord()
	var needed []output.File
	for _, input := range inputs {
		if there, err := os.ReadFile(j.Path(input.Name)); err == nil {
			var fresh bytes.Buffer
			if input.Write(&fresh) == nil && bytes.Equal(fresh.Bytes(), there) {
				continue
			}
			if earlier.Command != j.command || !slices.Contains(earlier.Inputs, earlierInput{Checksum(there)}) {
				return j.notOurs(input.Name)
			}
		} else if _, err := os.Lstat(j.Path(input.Name)); err == nil {
			return j.notOurs(input.Name)
		}
		needed = append(needed, input)
	}
	if err := j.stage(needed); err != nil {
		return err
	}
	return j.publish(needed)
}

func (j *Job) notOurs(name string) error {
	return Refuse(j.Path(name), j.command+" would overwrite this file, which may be your own", "give another folder as --out")
}
