# One line for each NAME.c: its name, the files here that it takes as arguments, and texts that it
# must print. A run of blanks in its output counts as one.
examples = [
  ['inflation_target', ['us_quarterly.csv'], ['Log-likelihood 2311.595', 'rho_gy 0.21818 0.0386', 'sig_pi 0.00000 at bound', '1959Q3 1.5% 1.2%', '1974Q4 11.6% 8.9%', '2004Q2 3.2% 2.4%']],
  ['ireland_2005', ['ireland_2005.csv', 'us_quarterly.csv'], ['Log-likelihood 2311.595 2311.482', 'Likelihood ratio 0.23, restrictions 3', 'Inflation 1 6.8 ( 7.0) 53.7 (16.6)', '1974Q4 11.6% 8.9% 3.1%']],
  ['ireland_2004', ['us_quarterly.csv'], ['log-likelihood 1401.778, omega2 0.000', 'Log-likelihood 1421.366 1384.537', 'Without money 0.0 0.0 79.2']],
  ['cee_2001', ['cee_2001_var.csv'], ['output 0.00 ( 0.00) -0.30 (-0.45)', 'Benchmark: distance 264.7', 'xi_w 0.72', 'No habit: distance 296.0']],
  ['forecast_round', ['forecast_round.mod', 'us_quarterly.csv'], ['phi_pi 1.14, smoothing 0.86', '8.0 = target 2.0 + demand -0.5 + supply 6.5 + policy 0.1', 'Inflation 5.42 4.36 3.61 3.09', 'Announced 5.25 4.18', 'forecast at 3.48, and now at 5.42', '+1.48 from inflation 2022Q1', 'Model 0.93 0.93']],
  ['murakami_2024', [], ['eps_v y Calvo -0.259 -0.130', 'eps_v y Rotemberg -0.259 -0.130', 'eps_m pi Rotemberg 0.610 0.436', '2.0% 0.9445 0.9445 0.8838 unique', '3.0% 0.9348 0.9348 0.8738 indeterminate']],
]

check_output = find_program('../../tests/support/check_output')
foreach example : examples
  program = executable(example[0], example[0] + '.c', dependencies: [dsgekit, math])
  test(
    'example_' + example[0],
    check_output,
    args: [example[2], '--', program, files(example[1])],
    suite: 'examples',
    timeout: 300,
  )
endforeach
