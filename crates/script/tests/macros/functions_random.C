void functions_random() {
   TH1D h("h", "", 40, -4, 4);
   h.FillRandom("gaus", 2000);
   printf("%g %g %g\n", h.GetMean(), h.GetStdDev(), h.GetBinContent(20));
   double edges[] = {0, 1, 3, 4, 8};
   TH1F uneven("uneven", "", 4, edges);
   TF1 wave("wave", "abs(sin(x)/x)", 0.2, 10), steep("steep", "1/x", 1e-3, 1e3);
   uneven.FillRandom("wave", 500);
   printf("%g %g\n", uneven.GetMean(), uneven.GetBinContent(2));
   TRandom3 own(7);
   for (int i = 0; i < 3; i++) {
      double plain = wave.GetRandom(), between = wave.GetRandom(2, 5), log = steep.GetRandom();
      printf("%g %g %g %g\n", plain, between, log, wave.GetRandom(&own));
   }
   TF2 plane("plane", "xygaus", -2, 3, -2, 2);
   plane.SetParameters(2, 0.4, 0.8, -0.3, 0.5);
   TF3 space("space", "x*x+y*z", 0, 1, 0, 2, 0, 3);
   for (int i = 0; i < 3; i++) {
      double x, y, z;
      plane.GetRandom2(x, y);
      printf("%g %g ", x, y);
      space.GetRandom3(x, y, z);
      printf("%g %g %g\n", x, y, z);
   }
   TH2F flat("flat", "", 10, -2, 3, 8, -2, 2);
   flat.FillRandom("plane", 3000);
   TH3F cube("cube", "", 4, 0, 1, 5, 0, 2, 6, 0, 3);
   cube.FillRandom("space", 1000);
   printf("%g %g %g %g %g\n", flat.GetMean(1), flat.GetMean(2), flat.GetBinContent(5, 4), cube.GetMean(2), cube.GetMean(3));
}
