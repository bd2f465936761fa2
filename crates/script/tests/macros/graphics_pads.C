// Pads: their places, coordinates and lists.
void show(TVirtualPad *p)
{
   printf("%s: %.4f %.4f %.4f %.4f, %.4f %.4f, colour %d\n", p->GetName(), p->GetXlowNDC(), p->GetYlowNDC(), p->GetWNDC(),
          p->GetHNDC(), p->GetAbsXlowNDC(), p->GetAbsHNDC(), p->GetFillColor());
}

void ranges()
{
   gPad->Update();
   printf("frame %.4g %.4g %.4g %.4g, pad %.4g %.4g %.4g %.4g\n", gPad->GetUxmin(), gPad->GetUymin(), gPad->GetUxmax(),
          gPad->GetUymax(), gPad->GetX1(), gPad->GetY1(), gPad->GetX2(), gPad->GetY2());
}

void classes()
{
   for (auto object : *gPad->GetListOfPrimitives())
      printf("%s ", object->ClassName());
   printf("\n");
}

void graphics_pads()
{
   printf("%d\n", gPad == nullptr);
   auto first = new TCanvas();
   auto second = new TCanvas();
   printf("%s %s %s %d %d\n", first->GetName(), first->GetTitle(), second->GetName(), first->GetWw(), first->GetWh());
   delete second;
   printf("%s\n", gPad->GetName());

   auto c = new TCanvas("c", "Pads", 900, 600);
   c->SetFillColor(5);
   c->Divide(3, 2, 0.02, 0.05);
   for (int i = 1; i <= 6; i++)
      show(c->cd(i));
   printf("%d %s\n", c->cd(7) == nullptr, gPad->GetName());
   ((TPad *)c->cd(5))->DivideSquare(3);
   show(gPad->cd(3));
   printf("%s %s %d\n", gPad->GetMother()->GetName(), gPad->GetCanvas()->GetName(), gPad->GetNumber());
   c->Clear();
   c->Divide(2, 2, 0, 0);
   show(c->GetPad(2));
   c->Clear();
   c->SetMargin(0.2, 0.05, 0.15, 0.12);
   c->Divide(3, 2, -1, -1);
   for (int i : {1, 6}) {
      show(c->cd(i));
      printf("%.4f %.4f %.4f\n", gPad->GetLeftMargin(), gPad->GetBottomMargin(), gPad->GetTopMargin());
   }

   c->Clear();
   c->DivideRatios(2, 2, {0.2, 0.7}, {0.4, 0.5}, 0.05, 0.01);
   show(c->cd(4));

   c->Clear();
   c->Range(-10, -1, 10, 3);
   printf("%d %d %d %d\n", c->XtoPixel(2.6), c->YtoPixel(0.3), c->UtoPixel(0.3), c->VtoPixel(0.3));
   printf("%.4f %.4f %.4f %.4f\n", c->PixeltoX(100), c->PixeltoY(100), c->AbsPixeltoX(100), c->AbsPixeltoY(100));
   auto pad = new TPad("pad", "", 0.2, 0.1, 0.9, 0.7, 4);
   pad->Draw();
   pad->cd();
   pad->SetMargin(0.2, 0.05, 0.15, 0.02);
   auto frame = pad->DrawFrame(1, -2, 11, 6, "Title;x;y");
   printf("%s %s %s %d\n", frame->GetName(), frame->GetTitle(), frame->GetYaxis()->GetTitle(), frame->GetNbinsX());
   ranges();
   printf("%d %d\n", pad->XtoAbsPixel(4), pad->YtoAbsPixel(1));
   printf("%g %g %d\n", pad->GetFrame()->GetX2(), pad->GetFrame()->GetY1(), pad->GetFrame()->GetFillColor());

   first->cd();
   auto h = new TH1F("h", "Counts", 10, 0, 5);
   for (int i = 0; i < 200; i++)
      h->Fill(sqrt(i) / 3);
   h->Draw();
   classes();
   ranges();
   classes();
   gPad->SetLogy();
   gPad->Modified();
   ranges();
   printf("%g %g\n", gPad->YtoPad(100), gPad->PadtoY(1));
   gPad->SetLogy(0);

   double x[] = {1, 2, 4}, y[] = {3, -1, 7};
   auto g = new TGraph(3, x, y);
   g->Draw("al");
   ranges();
   auto line = new TLine(1, 1, 2, 2);
   line->Draw();
   line->DrawLine(0, 0, 3, 3)->SetLineColor(2);
   printf("%s\n", g->GetDrawOption());
   delete line;
   classes();

   auto f = new TF1("f", "x*x", -1, 3);
   f->Draw();
   ranges();
   auto map = new TH2F("map", "", 4, 0, 2, 4, -3, 3);
   map->Fill(1, 1);
   map->Draw("colz");
   ranges();
   auto palette = (TPaletteAxis *)map->GetListOfFunctions()->FindObject("palette");
   printf("%.3f %.3f %.3f %.3f\n", palette->GetX1NDC(), palette->GetY1NDC(), palette->GetX2NDC(), palette->GetY2NDC());
}
