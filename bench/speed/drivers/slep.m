% Times one warm-started path of SLEP. problem.flatten in peer.go gives the layout.
addpath(genpath(getenv('SLEP')));

input = fopen('problem.bin', 'r', 'ieee-le');
take = @(n) fread(input, n, 'double');
counts = take(4);
tolerance = take(1);
X = reshape(take(counts(1) * counts(2)), counts(1), counts(2));
y = 2 * take(counts(1)) - 1;
mu = take(counts(4));
weights = take(counts(3));
sizes = take(counts(3));
members = take(sum(sizes));
fclose(input);

% The settings are those of SLEP's own example, with mu as it is and not as a ratio.
ends = cumsum(sizes);
opts = struct('G', members', 'ind', [ends - sizes + 1, ends, weights]', 'init', 2, 'rFlag', 0, 'nFlag', 0, ...
  'tFlag', 3, 'tol', tolerance, 'maxIter', 5000, 'rStartNum', 100, 'maxIter2', 1000, 'tol2', 1e-8, 'flag2', 2);
solutions = zeros(1 + counts(2), numel(mu));
start = cputime;
for k = 1:numel(mu)
  [opts.x0, opts.c0] = overlapping_LogisticR(X, y, [0, mu(k)], opts);
  opts.init = 1;
  solutions(:, k) = [opts.c0; opts.x0];
end
seconds = cputime - start;

output = fopen('answer.bin', 'w', 'ieee-le');
fwrite(output, [seconds; solutions(:)], 'double');
fclose(output);
