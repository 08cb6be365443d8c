# Paths are relative to the folder that Snakemake runs in.
# These are the inputs that `pathway demo -o demo` writes.
expression: demo/expression.tsv
labels: demo/labels.tsv
gene_sets:
  - demo/gene_sets.gmt
  # - msigdb:hallmark # if the nodes are offline, first run `pathway sets hallmark`
# id_map: GPL96.annot.gz

# Further options of `pathway run` and `pathway convert`, one argument an item.
# --count-column and --samples-in are for convert. Quote a class such as "yes" or "01".
options: [--positive, case, --permutations, 99]
# convert_options: [--samples-in, rows]

# The results, which replace earlier ones there.
out: results
# The converted matrix and the shards. Delete it when the results are in.
# The default is a folder under pathway-work.
# work: /scratch/pathway-work

shards: 4

# For each job.
threads: 1
mem_mb: 4000
runtime: 240 # minutes

# The program, if it is not on the nodes' PATH.
# pathway: /opt/pathway/pathway
