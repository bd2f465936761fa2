// Simulates a resonance over a falling background, and fits it.
// Press Run, and then change something.

double background(double *x, double *p)
{
   return exp(p[0] + p[1] * x[0]);
}

double model(double *x, double *p)
{
   return background(x, p) + p[2] * TMath::Gaus(x[0], p[3], p[4]);
}

void peak(int events = 50000)
{
   TRandom3 random(1);
   auto mass = new TH1D("mass", "A simulated peak;Mass [GeV];Events", 80, 60, 140);
   for (int event = 0; event < events; event++) {
      bool isSignal = random.Rndm() < 0.1;
      mass->Fill(isSignal ? random.Gaus(91.2, 2.5) : 60 + random.Exp(35));
   }

   auto canvas = new TCanvas("peak", "A simulated peak");
   auto curve = new TF1("curve", model, 60, 140, 5);
   curve->SetParNames("Level", "Slope", "Height", "Mass", "Width");
   curve->SetParameters(9, -0.03, 700, 90, 3);
   mass->Fit(curve, "Q");
   mass->Draw("e");

   printf("Mass:  %.2f +- %.2f GeV\n", curve->GetParameter(3), curve->GetParError(3));
   printf("Width: %.2f +- %.2f GeV\n", curve->GetParameter(4), curve->GetParError(4));
}
