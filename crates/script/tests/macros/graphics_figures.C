// Primitives: what they start with, and what they work out.
void area(TAttLine *line, TAttFill *fill)
{
   printf("%d %d %d %d\n", line->GetLineColor(), line->GetLineWidth(), fill->GetFillColor(), fill->GetFillStyle());
}

void graphics_figures()
{
   new TCanvas("c", "c", 700, 500);
   TArrow arrow(0, 0, 1, 1, 0.02, "<|>");
   TBox box(0.8, 0.9, 0.1, 0.2);
   TEllipse ellipse(0.5, 0.5, 0.4, 0.2, 45, 315, 62);
   TCrown crown(0.5, 0.5, 0.1, 0.3, 20, 200);
   TDiamond diamond(0.1, 0.2, 0.9, 0.6);
   TPaveLabel label(0, 0, 1, 1, "Label");
   area(&arrow, &arrow);
   area(&box, &box);
   area(&ellipse, &ellipse);
   area(&label, &label);
   printf("%g %g %s %g %s %d\n", box.GetX1(), box.GetY2(), arrow.GetOption(), arrow.GetAngle(), label.GetLabel(), label.GetBorderSize());
   auto drawn = arrow.DrawArrow(0.1, 0.2, 0.3, 0.4);
   printf("%g %g %s\n", drawn->GetY2(), drawn->GetArrowSize(), drawn->GetOption());
   int inside[4] = {};
   for (double x = 0.0013; x < 1; x += 0.017)
      for (double y = 0.0007; y < 1; y += 0.017) {
         inside[0] += box.IsInside(x, y);
         inside[1] += ellipse.IsInside(x, y);
         inside[2] += crown.IsInside(x, y);
         inside[3] += diamond.IsInside(x, y);
      }
   printf("%d %d %d %d\n", inside[0], inside[1], inside[2], inside[3]);

   TLatex text;
   text.SetTextAlign(kHAlignCenter + kVAlignTop);
   text.SetNDC();
   auto made = text.DrawLatex(0.3, 0.4, "x^{2}");
   printf("%s %g %d\n", made->GetTitle(), made->GetY(), made->GetTextAlign());

   TPolyLine line(2);
   line.SetPoint(0, 1, 2);
   printf("%d %d\n", line.SetNextPoint(3, 4), line.GetLastPoint());
   line.GetX()[1] = 7;
   printf("%g %g %d\n", line.GetX()[1], line.GetY()[1], line.Size());
   float xyz[] = {1, 2, 3, 4, 5, 6};
   TPolyMarker3D markers(2, xyz, kFullStar);
   double x, y, z;
   markers.GetPoint(1, x, y, z);
   printf("%g %g %g %d %d\n", x, y, z, markers.GetN(), markers.GetMarkerStyle());

   TCurlyLine gluon(0.1, 0.1, 0.5, 0.4, 0.05, 0.02);
   printf("%d %.2f %.2f\n", gluon.GetN(), gluon.GetX()[30], gluon.GetY()[30]);
   TCurlyArc loop(0.5, 0.5, 0.2, 0, 180, 0.05, 0.02);
   loop.SetWavy();
   printf("%d %.2f %.2f\n", loop.GetN(), loop.GetX()[50], loop.GetY()[50]);

   new TF1("spacing", "exp(x)", 0.5, 2);
   TGaxis axis(0, 0, 1, 0, "spacing", 505, "-");
   printf("%g %g %d %s %g %d\n", axis.GetWmin(), axis.GetWmax(), axis.GetNdiv(), axis.GetOption(), axis.GetLabelSize(), axis.GetLabelFont());

   double values[] = {1, 2, 3};
   const char *names[] = {"a", "b", "c"};
   TPie pie("pie", "Pie", 3, values, nullptr, names);
   pie.SetEntryVal(1, 5);
   printf("%d %g %s %d %g\n", pie.GetEntries(), pie.GetEntryVal(1), pie.GetEntryLabel(2), pie.GetEntryFillColor(1), pie.GetRadius());
}
