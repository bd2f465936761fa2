// Run it with:
//    .L @NAME.C
//    @NAME analysis;
//    analysis.Loop();

#define @NAME_cxx
#include "@NAME.h"
#include <TCanvas.h>
#include <TH2.h>
#include <TStyle.h>

void @NAME::Loop()
{
   for (Long64_t jentry = 0;; jentry++) {
      Long64_t ientry = LoadTree(jentry);
      if (ientry < 0) break;
      // To read a single branch, call b_name->GetEntry(ientry) instead.
      GetEntry(jentry);
      if (Cut(ientry) < 0) continue;
      // The members now hold this entry.
   }
}
