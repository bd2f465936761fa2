void show(std::vector<double> values) {
   for (double value : values) printf("%.7g ", value);
   printf("\n");
}

void math_functions() {
   using namespace TMath;
   show({Pi(), TwoPi(), E(), C(), G(), H(), Hbar(), HC(), K(), Na(), R(), Qe(), Sigma(), Gn(), RadToDeg()});
   show({Sqrt(2), Power(2, 0.5), ATan2(1, -2), ASinH(2), Log2(10), Log10(3), Sq(3), Hypot(3., 4.), Ldexp(3, 4)});
   printf("%d %d %d %d %d %d %ld\n", Nint(2.5), Nint(-3.5), Abs(-3), Max(2, 5), Sign(3, -1), CeilNint(1.2), NextPrime(90));
   show({Factorial(18), Binomial(30, 11), Gaus(1, 2, 3, true), Landau(1, 2, 3), BreitWigner(1, 2, 3), Voigt(1, 2, 3)});
   show({BreitWignerRelativistic(90, 91, 2.5), LaplaceDistI(1, 0, 2), BinomialI(0.3, 10, 4), Prob(12, 7), Gamma(4.5), Gamma(2, 3)});
   show({Erf(0.3), ErfInverse(0.3), Freq(1), BesselK1(2), BesselI(2, 1.5), StruveH0(2), StruveL0(2), StudentI(1, 4)});
   show({GammaDist(2, 3, 0.5, 2), LogNormal(2, 0.5, 0.1, 2), Poisson(3, 2.5), FDist(1, 3, 4), CauchyDist(1, 2, 3), DiLog(0.4)});

   double x[] = {3, 1, 4, 1.5, 9, 2.6, 5}, w[] = {1, 2, 1, 0.5, 3, 1, 2}, y[] = {2, 7, 1.2, 8, 2.8, 1.8, 6};
   std::vector<float> v = {1, 2, 6};
   show({Mean(7, x), Mean(7, x, w), RMS(7, x), RMS(7, x, w), Median(6, x), GeomMean(7, x), MaxElement(7, x), MinElement(7, x)});
   show({Mean(v.begin(), v.end()), StdDev(v.begin(), v.end())});
   int order[7];
   Sort(7, x, order);
   printf("%d %d %lld %lld\n", order[0], order[6], LocMin(7, x), LocMax(7, x));
   double edges[] = {1, 2, 2, 4, 7, 8, 9.5};
   for (double at : {0., 2., 3., 9.5, 11.}) printf("%lld ", BinarySearch(7, edges, at));
   printf("%d %d\n", IsInside(3.5, 3., 7, x, y), IsInside(0., 3., 7, x, y));
   double probabilities[] = {0.1, 0.5, 5. / 7}, quantiles[3];
   for (int type = 1; type <= 9; type++) {
      Quantiles(7, 3, edges, quantiles, probabilities, true, 0, type);
      show({quantiles[0], quantiles[1], quantiles[2]});
   }
   double others[] = {0.5, 1.5, 1.7, 3, 3.5};
   show({KolmogorovTest(7, edges, 5, others, ""), KolmogorovTest(7, edges, 5, others, "M")});
   double three[] = {-6, 11, -6, 1}, one[] = {1, 2, 3, 4}, a, b, c;
   printf("%d ", RootsCubic(three, a, b, c));
   show({a, b, c});
   printf("%d ", RootsCubic(one, a, b, c));
   show({a, b, c});
   int letters[] = {1, 1, 2, 3}, count = 1;
   while (Permute(4, letters)) count++;
   printf("%d\n", count);

   namespace M = ROOT::Math;
   show({M::normal_cdf(1, 2, 0.5), M::normal_quantile_c(0.01, 2), M::chisquared_cdf_c(5, 3), M::cauchy_cdf(1, 2), M::landau_cdf(2)});
   show({M::poisson_cdf(3, 2.5), M::binomial_pdf(3, 0.4, 9), M::negative_binomial_pdf(3, 0.4, 5), M::negative_binomial_cdf(3, 0.4, 5)});
   for (double at : {-4., 0.5, 4.})
      for (double alpha : {1.2, -1.2}) show({M::crystalball_cdf(at, alpha, 3, 1.5, 0.2), M::crystalball_cdf_c(at, alpha, 3, 1.5, 0.2)});
   show({M::sph_legendre(3, 1, 0.7), M::assoc_legendre(3, 1, 0.7), M::airy_Ai(-2), M::airy_Bi_deriv(1), M::sinint(3), M::cosint(3)});
   show({M::wigner_3j(4, 2, 4, 2, -2, 0), M::wigner_3j(3, 2, 1, 1, -2, 1), M::cyl_bessel_j(1.5, 2), M::gamma_quantile(0.3, 2, 3)});

   TComplex z(1, 2), u = TComplex::Sqrt(z) * z / (2. - TComplex::I()) + 1.;
   u *= TComplex::Exp(z);
   std::cout << u << " " << u.Rho() << " " << TComplex::Power(z, 2.5) << " " << TComplex::ASin(z) << std::endl;
}
