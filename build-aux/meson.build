executable('bench', 'bench.c', dependencies: [jobs_dep])
