// Styles, colours and palettes.
void color(int number)
{
   auto own = gROOT->GetColor(number);
   printf("%s %.3f %.3f %.3f %.2f\n", own->AsHexString(), own->GetRed(), own->GetGreen(), own->GetBlue(), own->GetAlpha());
}

void looks()
{
   TH1F h("h", "", 1, 0, 1);
   TF1 f("f", "x");
   TLatex text(0, 0, "a");
   TLine line(0, 0, 1, 1);
   TCanvas c("c", "c");
   printf("%s: %d %d %d %g %g %d; %d %d %d; %d %g %d; %d %d %g %d\n", gStyle->GetName(), h.GetLineColor(), h.GetLineWidth(),
          h.GetMarkerStyle(), h.GetXaxis()->GetLabelSize(), h.GetYaxis()->GetTitleOffset(), h.GetZaxis()->GetTitleFont(),
          f.GetLineColor(), f.GetLineWidth(), f.GetFillStyle(), text.GetTextFont(), text.GetTextSize(), line.GetLineWidth(),
          c.GetFillColor(), c.GetBorderMode(), c.GetLeftMargin(), c.GetTickx());
}

void graphics_styles()
{
   printf("%d %d %d\n", TColor::GetColor("#ff0000"), TColor::GetColor(0, 0, 255), TColor::GetFreeColorIndex());
   int own = TColor::GetColor("#123456");
   printf("%d %d\n", own, TColor::GetColor(0x12, 0x34, 0x56));
   color(own);
   color(kAzure + 2);
   color(46);
   color(TColor::GetColorTransparent(kRed, 0.4));
   color(TColor::GetColorDark(38));
   color(TColor::GetColorBright(38));
   auto mine = new TColor(2000, 0.1, 0.6, 0.3, "mine");
   printf("%.2f %.3f %.3f %d %d\n", mine->GetHue(), mine->GetLight(), mine->GetSaturation(), TColor::GetColorByName("mine"),
          gROOT->GetColor(1999) == nullptr);
   mine->SetRGB(1, 0.5, 0);
   color(2000);
   TBox box(0, 0, 1, 1);
   box.SetFillColorAlpha(kBlue, 0.25);
   color(box.GetFillColor());

   double stops[] = {0, 0.3, 1}, red[] = {0, 1, 0.5}, green[] = {1, 0, 0}, blue[] = {0, 0.2, 1};
   int start = TColor::CreateGradientColorTable(3, stops, red, green, blue, 20);
   printf("%d %d\n", gStyle->GetNumberOfColors(), gStyle->GetColorPalette(7) - start);
   color(start + 3);
   color(start + 19);
   for (int palette : {0, 1, 20}) {
      gStyle->SetPalette(palette);
      printf("%d %d %d\n", gStyle->GetNumberOfColors(), gStyle->GetColorPalette(0), gStyle->GetColorPalette(19));
   }
   gStyle->SetPalette(0);
   for (int i = 0; i < 50; i++)
      printf("%d ", TColor::GetColorPalette(i));
   int three[] = {kRed, kGreen, kBlue};
   gStyle->SetPalette(3, three);
   TColor::InvertPalette();
   printf("%d %d\n", gStyle->GetColorPalette(0), gStyle->GetColorPalette(4));
   gStyle->SetPalette(kViridis);
   printf("%d\n", gStyle->GetNumberOfColors());

   for (auto letters : {"nemr", "n", "eMRiou", "KS"}) {
      gStyle->SetOptStat(letters);
      printf("%d ", gStyle->GetOptStat());
   }
   gStyle->SetTitleSize(0.07, "t");
   gStyle->SetLabelSize(0.02, "xz");
   gStyle->SetTitleYOffset(1.5);
   gStyle->SetPadLeftMargin(0.2);
   printf("%g %g %g %s\n", gStyle->GetTitleFontSize(), gStyle->GetLabelSize("Y"), gStyle->GetLabelSize("z"), gStyle->GetStatFormat());
   looks();
   for (auto name : {"Plain", "Pub", "ATLAS"}) {
      gROOT->SetStyle(name);
      looks();
   }
   auto style = new TStyle("own", "Own");
   style->SetHistLineColor(kGreen);
   style->cd();
   looks();
}
