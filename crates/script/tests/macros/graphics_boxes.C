// Paves, legends, and the boxes that painting makes.
void corners(TPave *p)
{
   printf("%s %.3f %.3f %.3f %.3f\n", p->GetName(), p->GetX1NDC(), p->GetY1NDC(), p->GetX2NDC(), p->GetY2NDC());
}

void entries(TLegend *legend)
{
   for (auto object : *legend->GetListOfPrimitives()) {
      auto entry = (TLegendEntry *)object;
      printf("[%s|%s|%s] ", entry->GetLabel(), entry->GetOption(), entry->GetObject() ? entry->GetObject()->GetName() : "");
   }
   printf("%d\n", legend->GetNRows());
}

void graphics_boxes()
{
   auto c = new TCanvas("c", "c", 800, 600);
   auto h = new TH1F("h", "Counts", 10, 0, 5);
   for (int i = 0; i < 200; i++)
      h->Fill(sqrt(i) / 3);
   h->Draw();
   printf("%d\n", h->FindObject("stats") == nullptr);
   c->Update();
   auto stats = (TPaveStats *)c->GetPrimitive("stats");
   corners(stats);
   printf("%d %d %d\n", stats == h->FindObject("stats"), stats->GetOptStat(), stats->GetSize());
   for (int i = 0; i < stats->GetSize(); i++)
      printf("%s\n", stats->GetLine(i)->GetTitle());
   h->Fill(1, 50);
   c->Modified();
   c->Update();
   printf("%s\n", stats->GetLineWith("Mean")->GetTitle());
   stats->SetX1NDC(0.5);
   c->Modified();
   c->Update();
   printf("%.3f %.3f\n", stats->GetX1NDC(), stats->GetX1());
   auto title = (TPaveText *)c->GetPrimitive("title");
   printf("%s %.3f %d\n", title->GetLine(0)->GetTitle(), title->GetY2NDC(), title->GetBorderSize());

   auto pave = new TPaveText(1, 10, 3, 20);
   pave->AddText("one")->SetTextColor(kRed);
   pave->AddLine();
   pave->AddText("two");
   pave->Draw();
   c->Update();
   corners(pave);
   auto copy = (TPaveText *)pave->Clone();
   pave->Clear();
   printf("%d %d %d %s\n", pave->GetSize(), copy->GetSize(), copy->GetLine(0)->GetTextColor(), copy->GetLineWith("w")->GetTitle());

   double x[] = {1, 2, 4}, y[] = {3, 10, 7};
   auto g = new TGraph(3, x, y);
   g->SetName("g");
   g->SetTitle("");
   g->Draw("l");
   auto f = new TF1("f", "x*x", 0, 5);
   f->Draw("same");
   auto legend = new TLegend(0.6, 0.2, 0.1, 0.4, "Head");
   legend->AddEntry(h);
   legend->AddEntry("f", "By name", "l");
   legend->AddEntry((TObject *)0, "Alone", "");
   legend->SetNColumns(2);
   legend->SetHeader("Other", "C");
   entries(legend);
   legend->Draw();
   c->Update();
   corners(legend);
   printf("%s %d %d %g\n", legend->GetHeader(), legend->GetTextFont(), legend->GetBorderSize(), legend->GetMargin());

   auto fresh = new TH1F("fresh", "", 5, 0, 5);
   fresh->GetListOfFunctions()->Add(new TF1("line", "x", 0, 5));
   fresh->Draw();
   g->Draw("l");
   (new TLine(0, 0, 1, 1))->Draw();
   entries(c->BuildLegend());
}
