# One line for each NAME.c: its name, the files here that it takes as arguments, and texts that it
# must print. A run of blanks in its output counts as one.
examples = [
  ['inflation_target', ['us_quarterly.csv'], ['Log-likelihood 2311.595', 'rho_gy 0.21818 0.0386', 'sig_pi 0.00000 at bound', '1959Q3 1.5% 1.2%', '1974Q4 11.6% 8.9%', '2004Q2 3.2% 2.4%']],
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
