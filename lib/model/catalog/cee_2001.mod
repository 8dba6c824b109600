// Christiano, Eichenbaum and Evans (2001): nominal rigidities and a shock to money growth.
//
// Lawrence Christiano, Martin Eichenbaum and Charles Evans, "Nominal Rigidities and the Dynamic
// Effects of a Shock to Monetary Policy". The tags give its equation numbers. A period is a
// quarter, and the variables from y to mu are natural logarithms. The two Phillips curves are the
// paper's linear ones, so the model is right to first order only.
//
// The rows of Table 1:
//                              lambda_f  xi_w  xi_p  sigma_q  kappa  b     sigma_a  iota_p, iota_w
//   benchmark                  1.46      0.70  0.50  9.66     3.60   0.63  0.01     1
//   fixed lambda_f             1.05      0.73  0.40  9.88     2.92   0.57  0.01     1
//   fixed xi_p                 1.29      0.69  0     8.03     4.30   0.64  0.01     1
//   no habit                   1.25      0.80  0.34  9.38     1.18   0     0.01     1
//   no variable utilisation    2.64      0.77  0.54  9.01     10.30  0.78  1000     1
//   no adjustment costs        1.24      0.89  0.42  9.44     0.1    0.45  0.01     1
//   unconditional indexation   1.62      0.82  0.61  9.77     2.95   0.61  0.01     0

var y    (long_name='output, net of the fixed cost')
    gdp  (long_name='consumption plus investment')
    c    (long_name='consumption')
    i    (long_name='investment')
    pi   (long_name='inflation')
    R    (long_name='nominal interest rate')
    w    (long_name='real wage')
    L    (long_name='labour')
    u    (long_name='utilisation')
    K    (long_name='capital services')
    kbar (long_name='physical capital at the end of the period')
    q    (long_name='real cash balances')
    m    (long_name='real money at the start of the period')
    psi  (long_name='marginal utility of real income')
    pk   (long_name='price of installed capital')
    rk   (long_name='real rental rate')
    s    (long_name='real marginal cost')
    mu   (long_name='money growth')

    // Series of the VAR of section 2, in its units: 100 times a logarithm, or annual percent.
    output consumption prices investment real_wage productivity fed_funds money_growth;

varexo eps_mu (long_name='money growth');

parameters beta alpha delta lambda_w mu_ss q_over_m rho_mu
           lambda_f xi_w xi_p sigma_q kappa b sigma_a iota_p iota_w;

beta     = 1.03^(-0.25);
alpha    = 0.36;   // capital's share
delta    = 0.025;  // depreciation
lambda_w = 1.05;   // wage markup
mu_ss    = 1.017;  // mean gross money growth
q_over_m = 0.44;   // cash over money in the steady state
rho_mu   = 0.5;    // persistence of money growth

lambda_f = 1.46;   // price markup
xi_w     = 0.7;    // chances that a wage, and a price, cannot be chosen afresh
xi_p     = 0.5;
sigma_q  = 9.66;   // curvature of the utility of cash
kappa    = 3.6;    // curvature of investment adjustment costs, S''(1)
b        = 0.63;   // habit
sigma_a  = 0.01;   // curvature of utilisation costs, a''/a'
iota_p   = 1;      // 1 indexes to last quarter's inflation, and 0 to mean inflation
iota_w   = 1;

model;
  # R_ss  = mu_ss/beta;
  # rk_ss = 1/beta - 1 + delta;
  # b_w   = (2*lambda_w - 1)/((1 - xi_w)*(1 - beta*xi_w));

  // The fixed cost leaves no profit in the steady state, where labour is 1.
  # y_ss   = (alpha/(lambda_f*rk_ss))^(alpha/(1 - alpha))/lambda_f;
  # w_ss   = (1 - alpha)*y_ss/R_ss;
  # q_ss   = q_over_m*w_ss/(mu_ss - q_over_m);
  # psi_ss = (1 - beta*b)/((1 - b)*(1 - alpha*delta/rk_ss)*y_ss);

  // Six decisions precede the period's shock. Writing x = EXPECTATION(-1)(x + condition) says both
  // that x is known a period ahead and that the condition holds in expectation.
  [name='(3.15) prices']
  pi = EXPECTATION(-1)(pi
       + xi_p*(beta*(pi(+1) - iota_p*pi) - (pi - iota_p*pi(-1))
               + (1 - beta)*(1 - iota_p)*log(mu_ss))
       + (1 - xi_p)*(1 - beta*xi_p)*(s + log(lambda_f)));

  [name='(B.4) wages']
  w = EXPECTATION(-1)(w
      + xi_w*(w(-1) + beta*w(+1) - (1 + beta)*log(w_ss)
              + beta*(pi(+1) - iota_w*pi) - (pi - iota_w*pi(-1))
              + (1 - beta)*(1 - iota_w)*log(mu_ss))
      - (1 + beta*xi_w^2 - lambda_w/b_w)*(w - log(w_ss))
      + (1 - lambda_w)/b_w*(psi - log(psi_ss) - L));

  [name='(3.22) consumption']
  c = EXPECTATION(-1)(c + 1/(exp(c) - b*exp(c(-1))) - beta*b/(exp(c(+1)) - b*exp(c)) - exp(psi));

  // The cost of utilisation is a(u) = rk_ss*(u^(1 + sigma_a) - 1)/(1 + sigma_a).
  [name='(3.32) price of capital']
  pk = EXPECTATION(-1)(pk - exp(psi + pk)
       + beta*exp(psi(+1))*(exp(u(+1) + rk(+1)) + (1 - delta)*exp(pk(+1))
                            - rk_ss*(exp((1 + sigma_a)*u(+1)) - 1)/(1 + sigma_a)));

  // The cost of adjustment is S(x) = kappa/2*log(x)^2.
  [name='(3.33) investment']
  i = EXPECTATION(-1)(i - exp(psi)
      + exp(psi + pk)*(1 - kappa/2*(i - i(-1))^2 - kappa*(i - i(-1)))
      + beta*exp(psi(+1) + pk(+1) + i(+1) - i)*kappa*(i(+1) - i));

  [name='(3.34) utilisation']
  u = EXPECTATION(-1)(u + exp(psi)*(exp(rk)/rk_ss - exp(sigma_a*u)));

  // The rest holds after the shock.
  [name='(3.24) money']
  exp(psi) = beta*exp(psi(+1) + R(+1) - pi(+1));

  [name='(3.31) cash']
  (R_ss - 1)*psi_ss*exp(-sigma_q*(q - log(q_ss))) = (exp(R) - 1)*exp(psi);

  [name='(3.37) loans']
  exp(w + L) = exp(mu + m) - exp(q);

  [name='real money']
  m = m(-1) + mu(-1) - pi;

  [name='(3.21) accumulation']
  exp(kbar) = (1 - delta)*exp(kbar(-1)) + (1 - kappa/2*(i - i(-1))^2)*exp(i);

  [name='capital services']
  K = u + kbar(-1);

  [name='(3.4) production']
  exp(y) = exp(alpha*K + (1 - alpha)*L) - (lambda_f - 1)*y_ss;

  [name='factor mix']
  rk + K = log(alpha/(1 - alpha)) + w + R + L;

  [name='(3.5) marginal cost']
  s = alpha*(rk - log(alpha)) + (1 - alpha)*(w + R - log(1 - alpha));

  [name='resources']
  exp(y) = exp(gdp) + rk_ss*(exp((1 + sigma_a)*u) - 1)/(1 + sigma_a)*exp(kbar(-1));

  [name='spending']
  exp(gdp) = exp(c) + exp(i);

  // With rho_mu = 0, a path of eps_mu that is known from its first period on is any law (3.36).
  [name='money growth']
  exp(mu) = mu_ss + rho_mu*(exp(mu(-1)) - mu_ss) + eps_mu;

  // The price level is relative to its trend, and has a unit root.
  output       = 100*y;
  consumption  = 100*c;
  prices       = prices(-1) + 100*(pi - log(mu_ss));
  investment   = 100*i;
  real_wage    = 100*w;
  productivity = 100*(y - L);
  fed_funds    = 400*(exp(R) - 1);
  money_growth = 100*mu;
end;

steady_state_model;
  L = 0; u = 0; pk = 0;
  mu   = log(mu_ss);
  pi   = mu;
  R    = mu - log(beta);
  rk   = log(1/beta - 1 + delta);
  s    = -log(lambda_f);
  K    = (log(alpha) + s - rk)/(1 - alpha);
  kbar = K;
  y    = alpha*K + s;
  gdp  = y;
  i    = log(delta) + K;
  c    = log(exp(y) - exp(i));
  psi  = log((1 - beta*b)/(1 - b)) - c;
  w    = log(1 - alpha) + y - R;
  m    = w - log(mu_ss - q_over_m);
  q    = m + log(q_over_m);

  output = 100*y; consumption = 100*c; prices = 0; investment = 100*i; real_wage = 100*w;
  productivity = 100*y; fed_funds = 400*(exp(R) - 1); money_growth = 100*mu;
end;

shocks;
  var eps_mu; stderr 0.01;
end;

// The parameters that the paper chooses by matching responses: starting value and bounds.
estimated_params;
  lambda_f, 1.46, 1,    5;
  xi_w,     0.7,  0,    0.99;
  xi_p,     0.5,  0,    0.99;
  sigma_q,  9.66, 0.1,  100;
  kappa,    3.6,  0.01, 100;
  b,        0.63, 0,    0.99;
end;

stoch_simul(order=1, irf=20) y c i pi R w L mu;
