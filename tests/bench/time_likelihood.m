function time_likelihood(of_draws)
  % Dynare's likelihood at the rows of points.csv, or a Metropolis draw, under each of its filters.
  global M_ options_ oo_ estim_params_ bayestopt_
  series = cell2struct(num2cell(dlmread('data.csv', ',', 1, 0), 1), header_of('data.csv'), 2);
  save('-v7', 'series.mat', '-struct', 'series');
  options_.datafile = 'series.mat';
  options_.plot_priors = 0;
  options_.mode_compute = 0;
  options_.qz_criterium = [];
  [data, data_info, ~, ~, M_, options_, oo_, estim_params_, bayestopt_, bounds] = ...
    dynare_estimation_init({}, M_.dname, [], M_, options_, oo_, estim_params_, bayestopt_);

  names = regexprep(header_of('points.csv'), '^stderr\((.*)\)$', '$1');
  [~, order] = ismember(bayestopt_.name, names);
  points = dlmread('points.csv', ',', 1, 0)(:, order)';
  first = points(:, 1);
  prior = priordens(first, bayestopt_.pshape, bayestopt_.p6, bayestopt_.p7, bayestopt_.p3, bayestopt_.p4, 1);
  sampler = struct('posterior_sampling_method', 'random_walk_metropolis_hastings', 'bounds', bounds, ...
                   'proposal_distribution', 'rand_multivariate_normal', 'n', numel(first), ...
                   'proposal_covariance_Cholesky_decomposition', 1e-4 * diag(abs(first)));

  settings = {'default', 0, false; 'univariate', 2, false; 'fast_kalman_filter', 0, true};
  for i = 1:rows(settings) - data_info.missing.state
    options = options_;
    [name, options.kalman_algo, options.fast_kalman_filter] = settings{i, :};
    context = {data, data_info, options, M_, estim_params_, bayestopt_, bounds, oo_};
    posterior = -dsge_likelihood(first, context{:});
    if of_draws
      work = @(j) posterior_sampler_iteration('dsge_likelihood', points(:, j)', posterior, sampler, context{:});
    else
      work = @(j) dsge_likelihood(points(:, j), context{:});
    end
    printf('timing %g %.17g %s\n', best_time(work, columns(points)), posterior - prior, name);
  end
end

function names = header_of(path)
  names = strsplit(strtok(fileread(path), "\n"), ',');
end
