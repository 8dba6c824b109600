// Smets and Wouters (2007): the medium-scale model of the US economy, with its priors.
//
// Frank Smets and Rafael Wouters, "Shocks and Frictions in US Business Cycles: A Bayesian DSGE
// Approach", American Economic Review 97(3). A period is a quarter. Variables are percent
// deviations from the balanced growth path, except for the seven observables. Those ending in _n
// are "natural": what they would be with flexible prices and wages and no markup shocks.
// The calibration is the authors' posterior mode for 1966Q1-2004Q4.

var output consumption investment hours wage inflation interest
    capital      (long_name='capital installed, at the end of the period')
    services     (long_name='capital services')
    utilisation
    rental       (long_name='rental rate of capital')
    tobin_q      (long_name='value of installed capital')
    real_cost    (long_name='real marginal cost')

    output_n consumption_n investment_n hours_n wage_n real_rate_n
    capital_n services_n utilisation_n rental_n tobin_q_n

    technology
    premium      (long_name='risk premium, in units of its effect on consumption')
    spending     (long_name='exogenous spending')
    efficiency   (long_name='efficiency of investment, in units of its effect on investment')
    policy       (long_name='monetary policy disturbance')
    price_push   (long_name='price markup disturbance')
    wage_push    (long_name='wage markup disturbance')
    price_news   (long_name='latest innovation to the price markup')
    wage_news    (long_name='latest innovation to the wage markup')

    dy           (long_name='growth of output per head')
    dc           (long_name='growth of consumption per head')
    dinve        (long_name='growth of investment per head')
    labobs       (long_name='hours per head')
    pinfobs      (long_name='inflation, GDP deflator')
    dw           (long_name='growth of the real wage')
    robs         (long_name='federal funds rate, quarterly');

varexo e_technology e_premium e_spending e_efficiency e_policy e_price e_wage;

parameters risk_aversion habit inverse_frisch impatience
           capital_share price_markup adjustment_cost utilisation_cost
           calvo_price calvo_wage index_price index_wage
           rule_inflation rule_gap rule_gap_change rule_smoothing
           mean_growth mean_inflation mean_hours
           rho_technology rho_premium rho_spending rho_efficiency rho_policy rho_price rho_wage
           ma_price ma_wage spending_on_technology
           depreciation spending_share wage_markup kimball_goods kimball_labour;

// Households.
risk_aversion    = 1.3951928979514387;
habit            = 0.7124006351787524;
inverse_frisch   = 1.9198838416864004;
impatience       = 0.16065411471321542;  // 100 (1/beta - 1)

// Firms. With no profits in the long run, the markup is also 1 + fixed costs over output.
capital_share    = 0.19280045641815527;
price_markup     = 1.6149795879763305;
adjustment_cost  = 5.488197009060616;
utilisation_cost = 0.5472131292389921;   // from 0, free, to 1, prohibitive

// Nominal rigidities.
calvo_price      = 0.6562662602975502;
calvo_wage       = 0.737541323772002;
index_price      = 0.22835401911534914;
index_wage       = 0.5919983094973862;

// Monetary policy.
rule_inflation   = 2.029467403441132;
rule_gap         = 0.08468690532858184;
rule_gap_change  = 0.22292570806394757;
rule_smoothing   = 0.8153248720213849;

// Means of the observables, in percent a quarter.
mean_growth      = 0.43202637481051603;
mean_inflation   = 0.8179822205381722;
mean_hours       = -0.10306516698580762;

// Disturbances.
rho_technology   = 0.9587740953362461;
rho_premium      = 0.18243934512556007;
rho_spending     = 0.9761614150464989;
rho_efficiency   = 0.7095693238736019;
rho_policy       = 0.1271314763130675;
rho_price        = 0.9038073405580113;
rho_wage         = 0.9718537740244471;
ma_price         = 0.7448718466831306;
ma_wage          = 0.8881459266182488;
spending_on_technology = 0.5261212194708431;

// Not estimated.
depreciation     = 0.025;
spending_share   = 0.18;
wage_markup      = 1.5;
kimball_goods    = 10;                   // curvature of the Kimball aggregators
kimball_labour   = 10;

model(linear);
  // The balanced growth path. Cost minimisation and zero profit give capital income the share
  // capital_share of output, from which the other ratios to output follow.
  # growth     = 1 + mean_growth/100;
  # real_gross = (1 + impatience/100)*growth^risk_aversion;
  # discount   = growth/real_gross;
  # capital_y  = capital_share/(real_gross - 1 + depreciation);
  # invest_y   = (growth - 1 + depreciation)*capital_y;
  # consume_y  = 1 - spending_share - invest_y;
  # earnings_c = (1 - capital_share)/(wage_markup*consume_y);

  // Coefficients that the actual and the natural economy share.
  # h          = habit/growth;
  # curvature  = risk_aversion*(1 + h)/(1 - h);
  # complement = (risk_aversion - 1)*earnings_c/risk_aversion;
  # stiffness  = adjustment_cost*growth^2;
  # survival   = (1 - depreciation)/growth;
  # resale     = (1 - depreciation)/real_gross;

  # price_slope = (1 - calvo_price)*(1 - discount*calvo_price)
                / (calvo_price*(1 + kimball_goods*(price_markup - 1)));
  # wage_slope  = (1 - calvo_wage)*(1 - discount*calvo_wage)
                / (calvo_wage*(1 + kimball_labour*(wage_markup - 1)));

  # real_rate = interest - inflation(+1);
  # mrs       = inverse_frisch*hours + (consumption - h*consumption(-1))/(1 - h);
  # gap       = output - output_n;
  # gap_before = output(-1) - output_n(-1);

  // Demand.
  [name='spending on output']
  output = consume_y*consumption + invest_y*investment + capital_share*utilisation + spending;

  [name='consumption']
  (1 + h)*(consumption + real_rate/curvature - premium)
    = h*consumption(-1) + consumption(+1) - complement*(hours(+1) - hours);

  [name='investment']
  (1 + discount)*(investment - efficiency)
    = investment(-1) + discount*investment(+1) + tobin_q/stiffness;

  [name='value of capital']
  tobin_q + real_rate - curvature*premium = resale*tobin_q(+1) + (1 - resale)*rental(+1);

  // Supply.
  [name='production']
  output/price_markup = technology + hours + capital_share*(services - hours);

  [name='capital services']
  services - utilisation = capital(-1);

  [name='utilisation']
  utilisation_cost*utilisation = (1 - utilisation_cost)*rental;

  [name='accumulation']
  capital = survival*capital(-1) + (1 - survival)*(investment + stiffness*efficiency);

  [name='factor mix']
  rental + services = wage + hours;

  [name='marginal cost']
  real_cost = wage + capital_share*(rental - wage) - technology;

  // Prices, wages and policy.
  [name='price Phillips curve']
  inflation - index_price*inflation(-1)
    = discount*(inflation(+1) - index_price*inflation) + price_slope*real_cost
    + (1 + discount*index_price)*price_push;

  [name='wage Phillips curve']
  wage - wage(-1) + inflation - index_wage*inflation(-1)
    = discount*(wage(+1) - wage + inflation(+1) - index_wage*inflation) + wage_slope*(mrs - wage)
    + (1 + discount)*wage_push;

  [name='policy rule']
  interest = rule_smoothing*interest(-1)
           + (1 - rule_smoothing)*(rule_inflation*inflation + rule_gap*gap)
           + rule_gap_change*(gap - gap_before) + policy;

  // The natural economy: the same demand and supply, with both markups constant.
  [name='natural spending on output']
  output_n = consume_y*consumption_n + invest_y*investment_n + capital_share*utilisation_n
           + spending;

  [name='natural consumption']
  (1 + h)*(consumption_n + real_rate_n/curvature - premium)
    = h*consumption_n(-1) + consumption_n(+1) - complement*(hours_n(+1) - hours_n);

  [name='natural investment']
  (1 + discount)*(investment_n - efficiency)
    = investment_n(-1) + discount*investment_n(+1) + tobin_q_n/stiffness;

  [name='natural value of capital']
  tobin_q_n + real_rate_n - curvature*premium = resale*tobin_q_n(+1) + (1 - resale)*rental_n(+1);

  [name='natural production']
  output_n/price_markup = technology + hours_n + capital_share*(services_n - hours_n);

  [name='natural capital services']
  services_n - utilisation_n = capital_n(-1);

  [name='natural utilisation']
  utilisation_cost*utilisation_n = (1 - utilisation_cost)*rental_n;

  [name='natural accumulation']
  capital_n = survival*capital_n(-1) + (1 - survival)*(investment_n + stiffness*efficiency);

  [name='natural factor mix']
  rental_n + services_n = wage_n + hours_n;

  [name='constant price markup']
  wage_n + capital_share*(rental_n - wage_n) = technology;

  [name='constant wage markup']
  wage_n = inverse_frisch*hours_n + (consumption_n - h*consumption_n(-1))/(1 - h);

  // Disturbances. Spending includes net exports, and so moves with technology.
  technology = rho_technology*technology(-1) + e_technology;
  premium    = rho_premium*premium(-1) + e_premium;
  spending   = rho_spending*spending(-1) + e_spending + spending_on_technology*e_technology;
  efficiency = rho_efficiency*efficiency(-1) + e_efficiency;
  policy     = rho_policy*policy(-1) + e_policy;
  price_news = e_price;
  wage_news  = e_wage;
  price_push = rho_price*price_push(-1) + price_news - ma_price*price_news(-1);
  wage_push  = rho_wage*wage_push(-1) + wage_news - ma_wage*wage_news(-1);

  // Observables.
  dy      = mean_growth + output - output(-1);
  dc      = mean_growth + consumption - consumption(-1);
  dinve   = mean_growth + investment - investment(-1);
  dw      = mean_growth + wage - wage(-1);
  labobs  = mean_hours + hours;
  pinfobs = mean_inflation + inflation;
  robs    = (100 + mean_inflation)*real_gross - 100 + interest;
end;

steady_state_model;
  output = 0; consumption = 0; investment = 0; hours = 0; wage = 0; inflation = 0; interest = 0;
  capital = 0; services = 0; utilisation = 0; rental = 0; tobin_q = 0; real_cost = 0;
  output_n = 0; consumption_n = 0; investment_n = 0; hours_n = 0; wage_n = 0; real_rate_n = 0;
  capital_n = 0; services_n = 0; utilisation_n = 0; rental_n = 0; tobin_q_n = 0;
  technology = 0; premium = 0; spending = 0; efficiency = 0; policy = 0;
  price_push = 0; wage_push = 0; price_news = 0; wage_news = 0;

  dy = mean_growth; dc = mean_growth; dinve = mean_growth; dw = mean_growth;
  labobs  = mean_hours;
  pinfobs = mean_inflation;
  robs    = (100 + mean_inflation)*(1 + impatience/100)*(1 + mean_growth/100)^risk_aversion - 100;
end;

shocks;
  var e_technology; stderr 0.45178828166212176;
  var e_premium;    stderr 0.24246070101377046;
  var e_spending;   stderr 0.5200103192082884;
  var e_efficiency; stderr 0.45010690608083065;
  var e_policy;     stderr 0.23983932548400175;
  var e_price;      stderr 0.141123850778673;
  var e_wage;       stderr 0.24439160123349973;
end;

varobs dy dc dinve labobs pinfobs dw robs;

// Name, starting value (the mode, rounded), bounds, and the prior's shape, mean and deviation.
estimated_params;
  risk_aversion,          1.40,  0.25,  3,      normal_pdf,    1.5,   0.375;
  habit,                  0.71,  0.001, 0.99,   beta_pdf,      0.7,   0.1;
  inverse_frisch,         1.92,  0.25,  10,     normal_pdf,    2,     0.75;
  impatience,             0.16,  0.01,  2,      gamma_pdf,     0.25,  0.1;

  capital_share,          0.19,  0.01,  1,      normal_pdf,    0.3,   0.05;
  price_markup,           1.61,  1,     3,      normal_pdf,    1.25,  0.125;
  adjustment_cost,        5.49,  2,     15,     normal_pdf,    4,     1.5;
  utilisation_cost,       0.55,  0.01,  1,      beta_pdf,      0.5,   0.15;

  calvo_price,            0.66,  0.5,   0.95,   beta_pdf,      0.5,   0.1;
  calvo_wage,             0.74,  0.3,   0.95,   beta_pdf,      0.5,   0.1;
  index_price,            0.23,  0.01,  0.99,   beta_pdf,      0.5,   0.15;
  index_wage,             0.59,  0.01,  0.99,   beta_pdf,      0.5,   0.15;

  rule_inflation,         2.03,  1,     3,      normal_pdf,    1.5,   0.25;
  rule_gap,               0.08,  0.001, 0.5,    normal_pdf,    0.125, 0.05;
  rule_gap_change,        0.22,  0.001, 0.5,    normal_pdf,    0.125, 0.05;
  rule_smoothing,         0.82,  0.5,   0.975,  beta_pdf,      0.75,  0.1;

  mean_growth,            0.43,  0.1,   0.8,    normal_pdf,    0.4,   0.1;
  mean_inflation,         0.82,  0.1,   2,      gamma_pdf,     0.625, 0.1;
  mean_hours,             -0.10, -10,   10,     normal_pdf,    0,     2;

  rho_technology,         0.96,  0.01,  0.9999, beta_pdf,      0.5,   0.2;
  rho_premium,            0.18,  0.01,  0.9999, beta_pdf,      0.5,   0.2;
  rho_spending,           0.98,  0.01,  0.9999, beta_pdf,      0.5,   0.2;
  rho_efficiency,         0.71,  0.01,  0.9999, beta_pdf,      0.5,   0.2;
  rho_policy,             0.13,  0.01,  0.9999, beta_pdf,      0.5,   0.2;
  rho_price,              0.90,  0.01,  0.9999, beta_pdf,      0.5,   0.2;
  rho_wage,               0.97,  0.001, 0.9999, beta_pdf,      0.5,   0.2;
  ma_price,               0.74,  0.01,  0.9999, beta_pdf,      0.5,   0.2;
  ma_wage,                0.89,  0.01,  0.9999, beta_pdf,      0.5,   0.2;
  spending_on_technology, 0.53,  0.01,  2,      normal_pdf,    0.5,   0.25;

  stderr e_technology,    0.45,  0.01,  3,      inv_gamma_pdf, 0.1,   2;
  stderr e_premium,       0.24,  0.025, 5,      inv_gamma_pdf, 0.1,   2;
  stderr e_spending,      0.52,  0.01,  3,      inv_gamma_pdf, 0.1,   2;
  stderr e_efficiency,    0.45,  0.01,  3,      inv_gamma_pdf, 0.1,   2;
  stderr e_policy,        0.24,  0.01,  3,      inv_gamma_pdf, 0.1,   2;
  stderr e_price,         0.14,  0.01,  3,      inv_gamma_pdf, 0.1,   2;
  stderr e_wage,          0.24,  0.01,  3,      inv_gamma_pdf, 0.1,   2;
end;

stoch_simul(order=1, irf=20) output consumption investment hours wage inflation interest;
