% Latent LRR by LibADMM with its defaults. The objective is taken at the E that
% makes its Z and L feasible.
if !isfolder(getenv('LIBADMM'))
  error('set LIBADMM to a clone of canyilu/LibADMM-toolbox');
end
addpath(genpath(getenv('LIBADMM')));
number = @(name) str2double(getenv(name));
X = fread(fopen(getenv('MATRIX')), [number('COLS'), number('ROWS')], 'double')';
mu = number('MU');
svd_driver('gesdd'); % about three times as fast as Octave's default

start = cputime;
[Z, L] = latlrr(X, mu, struct());
seconds = cputime - start;
printf('%g %.12g\n', seconds, sum(svd(Z)) + sum(svd(L)) + mu * sum(sum(abs(X - X * Z - L * X))));
