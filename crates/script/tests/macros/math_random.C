void draw(TRandom& r) {
   printf("%u\n", r.GetSeed());
   printf("%.9f\n", r.Rndm());
   double sums[9] = {0};
   for (int i = 0; i < 2000; i++) {
      sums[0] += r.Gaus(1, 2);
      sums[1] += r.Uniform(2, 5);
      sums[2] += r.Integer(10);
      sums[3] += r.Exp(3);
      sums[4] += r.Poisson(4.5);
      sums[5] += r.PoissonD(80);
      sums[6] += r.Binomial(12, 0.3);
      sums[7] += atan(r.BreitWigner(1, 2));
      sums[8] += atan(r.Landau(1, 2));
   }
   for (double sum : sums) printf("%g ", sum);
   double x, y, z;
   r.Rannor(x, y);
   printf("\n%g %g\n", x, y);
   r.Circle(x, y, 2);
   printf("%g %g\n", x, y);
   r.Sphere(x, y, z, 3);
   printf("%g %g %g\n", x, y, z);
   double many[3];
   r.RndmArray(3, many);
   printf("%g %g\n", many[0], many[2]);
}

void math_random() {
   draw(*gRandom);
   gRandom->SetSeed(12);
   printf("%g\n", gRandom->Uniform(4));
   TRandom plain;
   TRandom2 second(5);
   TRandom3 third(99);
   draw(plain);
   draw(second);
   draw(third);
}
