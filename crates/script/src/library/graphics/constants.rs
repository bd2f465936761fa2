//! The names of colours, palettes and styles.

use super::*;

table! {
    /// Numbers of colours, palettes, and styles of lines, fills, markers and text.
    pub(super) CONSTANTS = "namespace";
    "enum EColor {
        kWhite = 0, kBlack, kGray = 920, kRed = 632, kGreen = 416, kBlue = 600, kYellow = 400, kMagenta = 616,
        kCyan = 432, kOrange = 800, kSpring = 820, kTeal = 840, kAzure = 860, kViolet = 880, kPink = 900,
        kGrape = 100, kBrown, kAsh, kP6Blue, kP6Yellow, kP6Red, kP6Grape, kP6Gray, kP6Violet, kP8Blue, kP8Orange,
        kP8Red, kP8Pink, kP8Green, kP8Cyan, kP8Azure, kP8Gray, kP10Blue, kP10Yellow, kP10Red, kP10Gray, kP10Violet,
        kP10Brown, kP10Orange, kP10Green, kP10Ash, kP10Cyan
    }";
    "enum EColorPalette {
        kDeepSea = 51, kGreyScale, kDarkBodyRadiator, kBlueYellow, kRainBow, kInvertedDarkBodyRadiator, kBird,
        kCubehelix, kGreenRedViolet, kBlueRedYellow, kOcean, kColorPrintableOnGrey, kAlpine, kAquamarine, kArmy,
        kAtlantic, kAurora, kAvocado, kBeach, kBlackBody, kBlueGreenYellow, kBrownCyan, kCMYK, kCandy, kCherry,
        kCoffee, kDarkRainBow, kDarkTerrain, kFall, kFruitPunch, kFuchsia, kGreyYellow, kGreenBrownTerrain,
        kGreenPink, kIsland, kLake, kLightTemperature, kLightTerrain, kMint, kNeon, kPastel, kPearl, kPigeon, kPlum,
        kRedBlue, kRose, kRust, kSandyTerrain, kSienna, kSolar, kSouthWest, kStarryNight, kSunset, kTemperatureMap,
        kThermometer, kValentine, kVisibleSpectrum, kWaterMelon, kCool, kCopper, kGistEarth, kViridis, kCividis,
        kRainbow = 55, kDarkRainbow = 77
    }";
    "enum ELineStyle {
        kSolid = 1, kDashed, kDotted, kDashDotted
    }";
    "enum EFillStyle {
        kFDotted1 = 3001, kFDotted2, kFDotted3, kFHatched1, kHatched2, kFHatched3, kFHatched4, kFWicker, kFScales,
        kFBricks, kFSnowflakes, kFCircles, kFTiles, kFMondrian, kFDiamonds, kFWaves1, kFDashed1, kFDashed2,
        kFAlhambra, kFWaves2, kFStars1, kFStars2, kFPyramids, kFFrieze, kFMetopes, kFEmpty = 0, kFSolid
    }";
    "enum EMarkerStyle {
        kDot = 1, kPlus, kStar, kCircle, kMultiply, kFullDotSmall, kFullDotMedium, kFullDotLarge, kFullCircle = 20,
        kFullSquare, kFullTriangleUp, kFullTriangleDown, kOpenCircle, kOpenSquare, kOpenTriangleUp, kOpenDiamond,
        kOpenCross, kFullStar, kOpenStar, kOpenTriangleDown = 32, kFullDiamond, kFullCross, kOpenDiamondCross,
        kOpenSquareDiagonal, kOpenThreeTriangles, kOctagonCross, kFullThreeTriangles, kOpenFourTrianglesX,
        kFullFourTrianglesX, kOpenDoubleDiamond, kFullDoubleDiamond, kOpenFourTrianglesPlus, kFullFourTrianglesPlus,
        kOpenCrossX, kFullCrossX, kFourSquaresX, kFourSquaresPlus
    }";
    "enum ETextAlign {
        kHAlignLeft = 10, kHAlignCenter = 20, kHAlignRight = 30, kVAlignBottom = 1, kVAlignCenter, kVAlignTop
    }";
}
