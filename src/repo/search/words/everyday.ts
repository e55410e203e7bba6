// The synonyms that every library has, in the form of a repository's `synonyms.txt`. They are looked up in this text as
// it stands, so each is written as its terms: in lower case and singular, with a space for any punctuation.

const MATERIALS = `
wood, wooden, timber, lumber: oak, pine, birch, maple, walnut, mahogany, teak, cedar, beech, plywood, plank, log, bark, parquet, hardwood, driftwood, veneer, bamboo
plank, floorboard, board
metal, metallic: steel, iron, gold, silver, copper, bronze, brass, aluminium, chrome, tin, zinc, titanium, nickel, platinum, pewter
gold, golden, gilded, gilt
aluminium, aluminum
chrome, chromium
steel, stainless
rust, rusty, corroded, corrosion, oxidized, oxidised, patina
stone, rock: boulder, pebble, granite, marble, slate, sandstone, limestone, basalt, cobblestone, gravel, cliff, flagstone
cobblestone, cobble, paving, paver
concrete, cement
brick, brickwork, masonry
plaster, stucco, drywall
asphalt, tarmac, blacktop
ceramic, porcelain, pottery, earthenware: terracotta, clay, tile
glass, glassy: crystal
transparent, see through, translucent, clear, transparency: glass
gem, gemstone, jewel, precious stone, mineral: diamond, ruby, emerald, sapphire, jade, amethyst, opal, quartz, crystal, topaz, pearl
fabric, cloth, textile: velvet, cotton, wool, silk, linen, denim, canvas, felt, satin, burlap, tweed, lace, knit, corduroy, upholstery, carpet
burlap, hessian, jute, sackcloth
leather, hide, suede
plastic, polymer: vinyl, acrylic, nylon, pvc, resin
rubber, latex
paper: cardboard, parchment, papyrus
paint, lacquer, varnish, enamel, coating: carpaint
fur, furry, pelt, fluffy, hairy
hair, hairstyle, groom, haircut: beard, fur
wicker, rattan, woven
liquid, fluid: water, honey, milk, oil, wine, juice, syrup, lava, blood, slime
honey, syrup
lava, magma, molten
ice, icy, frozen, frost, glacier
snow, snowy
ground, terrain, soil, dirt, earth: mud, sand, gravel, grass
material, shader, surface
texture, textured, map
tile, tiled, tiling, tileable, seamless, repeating
checker, checkerboard, chequered, checkered, grid
picture, image, photo, photograph
blend, blender
cad: stp, igs, dxf
`;

const QUALITIES = `
glowing, glow, emissive, emission, luminous, illuminated, neon, self lit, incandescent
shiny, glossy, polished, reflective, gleaming: chrome, mirror
matte, matt, dull
rough, coarse, bumpy
old, vintage, antique, retro, aged, ancient, old fashioned, classic
new, modern, contemporary
damaged, broken, destroyed, wrecked, ruined, battered, busted, smashed, beaten up: cracked, dented, torn, scratched, worn
worn, weathered, distressed, shabby
dirty, grimy, grunge, filthy, stained: muddy, dusty
big, large, huge, giant, massive, oversized, great
small, little, tiny, mini, miniature, compact
tall, high
round, circular, circle, rounded: disc, oval
square, rectangular, rectangle
spike, spiked, spiky, spikey, thorny, studded, barbed, pointy
empty, blank, hollow
full, filled
open, opened, ajar
closed, shut
wet, damp, soaked
dead, withered, dried
cartoon, cartoony, toon, stylized, stylised
realistic, photoreal, photorealistic, lifelike
lowpoly, low poly, low polygon, game ready
highpoly, high poly, detailed
scan, scanned, photogrammetry, lidar: pointcloud
pointcloud, point cloud
animated, animation, anim, moving, motion: mocap, flipbook
rigged, rig, skinned, armature, skeletal, posable, poseable
skeleton, bone, skeletal: skull
walk, walking, walk cycle
run, running, sprint, jog
spin, rotate, rotating, turning
sequence, flipbook, image sequence
sci fi, scifi, science fiction, futuristic, future: cyberpunk, spaceship, robot, alien, laser
fantasy: magic, wizard, dragon, elf, orc, dwarf, goblin, barbarian, adventurer, dungeon
medieval, middle age: knight, castle, sword, shield, crossbow, armour, catapult, viking
scary, creepy, spooky, horror, halloween: ghost, zombie, skull, spider, pumpkin
christmas, xmas
military, army: soldier, tank
japan, japanese: tokyo, kyoto, samurai, torii
asia, asian: japan, chinese, korean
italy, italian: venice, rome
cc 0, public domain, creative common zero, no attribution
free, royalty free, free to use: cc 0
licence, license
readme, read me
1, one, single
2, two, double, dual, twin
3, three, triple
4, four
1 handed, one handed, single handed, onehanded
2 handed, two handed, double handed, twohanded
`;

const COLOURS = `
color, colour, colored, coloured, colorful, colourful
grey, gray: charcoal
red, crimson, scarlet, maroon, burgundy: ruby
blue, navy, azure, cobalt: cyan
cyan, turquoise, teal, aqua
green: olive, emerald, lime
yellow: gold, amber
purple, violet, lilac, mauve, indigo
pink, magenta, fuchsia
brown, tan, beige, sepia
black, dark
white, ivory, cream
`;

const HOME = `
furniture, furnishing: seat, table, bed, cabinet, shelf, lamp, wardrobe, dresser
seat, seating, sit, sitting: chair, sofa, stool, bench, throne, ottoman, beanbag, pew
chair: armchair, recliner, rocker, highchair, throne
sofa, couch, settee, loveseat, divan
stool, barstool, footstool
ottoman, pouf, pouffe, footstool, footrest
table, desk: workbench, nightstand, counter, countertop
nightstand, bedside table, night table
bed: bunk, cot, crib, mattress, hammock, futon
cabinet, cupboard: sideboard, dresser, locker, wardrobe
wardrobe, closet, armoire
dresser, chest of drawer, drawer, commode
shelf, shelving, bookshelf, bookcase, rack
lamp, lantern, light fixture, luminaire: chandelier, sconce, streetlight, bulb, torch, candle
light, lighting: lamp, spotlight
streetlight, street lamp, street light, lamppost, lamp post
torch, flashlight
bulb, lightbulb
carpet, rug, mat
curtain, drape, blind
pillow, cushion
blanket, duvet, quilt
decoration, decor, ornament: vase, painting, statue, candle, poster
statue, sculpture, figurine, bust, monument
clock, watch, timepiece
room, interior, indoor, inside: living room, bedroom, kitchen, bathroom, office, hallway
living room, lounge, sitting room, livingroom
bathroom, restroom, washroom: toilet, bathtub, shower, sink
toilet, wc, lavatory, loo
bathtub, bath, tub
sink, basin, washbasin
tap, faucet
kitchen: oven, fridge, kitchenware, toaster, microwave
appliance: fridge, oven, toaster, microwave, dishwasher, washing machine, television, kettle
fridge, refrigerator, freezer
oven, stove, cooker, hob
fireplace, hearth
kitchenware, tableware, crockery, dishware: cup, plate, bowl, teapot, pan, cutlery, jug
cup, mug, tankard, stein, goblet, chalice, beaker, teacup
teapot, kettle, tea pot
plate, dish, platter, saucer
pan, pot, saucepan, skillet: cauldron, wok, teapot
cutlery, silverware, utensil: fork, spoon, knife
jug, pitcher, carafe
bottle, flask, vial, phial: potion, jar
vase, urn, amphora
container, storage: box, barrel, basket, bag, bucket, jar, bottle, chest
box, crate, carton: chest, cube
chest, trunk, coffer
barrel, cask, keg
bucket, pail
bag, sack, pouch: backpack, handbag, suitcase
backpack, rucksack, knapsack
suitcase, luggage, baggage, briefcase
bin, trash can, trashcan, dustbin, garbage can, wastebasket, dumpster
trash, rubbish, garbage, litter, junk, waste: debris
book, tome, novel: spellbook, notebook, journal, magazine
spellbook, grimoire, spell book, magic book
toy: doll, teddy, puzzle, lego
game: chess, dice
chess, chessman, chess piece: pawn, rook, bishop, knight, chessboard
money, cash, currency: coin, banknote
treasure, loot: coin, gem, chest
jewellery, jewelry: ring, necklace, bracelet, earring, amulet, crown
amulet, pendant, talisman
flag, banner, pennant
badge, emblem, crest, insignia, logo, heraldry
sign, signpost, signage, billboard
rope, cord, string, twine
cable, wire
`;

const MACHINES = `
electronic, gadget, device, tech: television, computer, phone, radio, camera, speaker, console
television, tv, telly, tv set, crt
screen, monitor, display: television
computer, pc: laptop, desktop, keyboard
phone, telephone, smartphone, cellphone, mobile
radio, boombox, stereo, ghetto blaster, cassette player, tape player, hi fi
speaker, loudspeaker
headphone, headset, earphone
music, audio, sound: instrument, radio, speaker, headphone, microphone
instrument: guitar, piano, violin, drum, trumpet, flute, harp, saxophone, cello
machine, machinery, mechanical, mechanism: engine, gear, pump, generator, robot, turbine, piston
engine, motor
gear, cog, cogwheel, sprocket
pipe, tube, duct, plumbing
tool: hammer, wrench, screwdriver, saw, drill, plier, shovel, pickaxe, axe, chisel, rake, hoe
hammer, mallet, sledgehammer
wrench, spanner
shovel, spade
robot, droid, android, bot, mech, cyborg, automaton
vehicle, transport, transportation: car, truck, bus, van, motorcycle, bicycle, train, aircraft, boat, spaceship, tank, tractor, cart
car, automobile, auto, automotive, motorcar: sedan, hatchback, suv, taxi, jeep, coupe, convertible, limousine, racecar, ambulance
taxi, cab
truck, lorry, pickup
bus, coach
motorcycle, motorbike, moped, scooter
bicycle, cycle
bike: bicycle, motorcycle
train, railway, railroad, locomotive: tram, subway
tram, streetcar, trolley
subway, metro, underground
cart, wagon, carriage, chariot, wheelbarrow
aircraft, airplane, aeroplane, plane, jet, airliner: helicopter, glider, biplane, drone, airship
helicopter, chopper
airship, blimp, zeppelin
boat, ship, vessel, watercraft: yacht, canoe, kayak, sailboat, ferry, submarine, raft, galleon, rowboat
spaceship, spacecraft, starship, space ship, space craft, starfighter, space fighter, ufo, flying saucer: rocket, shuttle
space, outer space, cosmos: spaceship, planet, asteroid, satellite, galaxy, nebula, astronaut
flying, fly, flight: aircraft, spaceship, bird
asteroid, meteor, meteorite, comet
wheel, tyre, tire
`;

const ARMS = `
weapon, weaponry, armament: sword, axe, dagger, bow, spear, mace, gun, bomb, staff, wand, arrow
melee, close combat: sword, axe, dagger, mace, spear
ranged, long range: bow, gun
blade, bladed: sword, dagger, axe
sword, longsword, broadsword, greatsword, claymore: katana, sabre, rapier, scimitar, cutlass
sabre, saber
dagger, knife, dirk, stiletto: machete, cleaver
axe, ax, hatchet, battleaxe, tomahawk
spear, lance, pike, javelin, halberd, polearm, trident
mace, club, cudgel, flail, warhammer
bow, longbow: crossbow
archery, archer: bow, arrow, quiver
ammunition, ammo, projectile: bullet, arrow, bolt, missile, cartridge
gun, firearm: pistol, rifle, shotgun, cannon, blaster, musket, smg
pistol, handgun, revolver
rifle, carbine, sniper
cannon, artillery, turret
bomb, grenade, explosive: dynamite, smokebomb, landmine
missile, rocket, torpedo
armour, armor, protection, defence, defense: helmet, shield, breastplate, gauntlet, chainmail
helmet, helm, headgear, hard hat
shield, buckler
staff, stave, sceptre, scepter, rod, cane: wand
stick: staff, wand, twig, branch
magic, magical, spell, arcane, sorcery, enchanted: wand, staff, spellbook, potion, rune, wizard
potion, elixir
`;

const PEOPLE = `
character, figure, avatar, npc: person, creature, robot
person, human, humanoid: man, woman, child, character, soldier, knight, wizard
man, male, guy, gentleman, dude: boy
woman, female, lady: girl
child, kid: boy, girl, baby, toddler
wizard, mage, sorcerer, magician, warlock, witch, sorceress
warrior, fighter: knight, barbarian, soldier, viking, samurai, gladiator, ninja
knight, paladin, crusader
rogue, thief, assassin, bandit
soldier, trooper, infantry
hero, adventurer
police, cop, policeman
astronaut, spaceman, cosmonaut
king, monarch, emperor
head, face: skull, bust, suzanne
body, anatomy, torso: hand, foot, arm, leg, head
clothing, clothe, garment, apparel, outfit, costume: shirt, trouser, dress, jacket, skirt, shoe, hat, glove, cloak
trouser, pant, jean
jacket, coat
sweater, jumper, pullover, hoodie
cloak, cape, robe
shoe, footwear, boot, sneaker, sandal
hat, cap, beanie
creature, monster, beast, enemy, mob: dragon, zombie, goblin, orc, troll, alien, demon, ghost, spider
ghost, spirit, phantom, wraith
zombie, undead, ghoul
demon, devil, imp
dragon, wyvern
alien, extraterrestrial, martian
troll, ogre
`;

const NATURE = `
animal, fauna, wildlife, creature: mammal, bird, fish, insect, reptile, frog, crab, octopus
mammal: dog, cat, horse, cow, pig, sheep, goat, deer, bear, wolf, fox, rabbit, mouse, monkey, elephant, lion, tiger, whale, giraffe, zebra, camel, squirrel
pet: dog, cat, rabbit, hamster
dog, puppy, hound, canine
cat, kitten, feline, kitty
horse, pony, stallion, mare, steed
cow, cattle, bull, ox, calf
pig, hog, boar, swine
sheep, lamb
deer, stag, elk, reindeer, moose
rabbit, bunny, hare
mouse, rat, rodent
monkey, ape, chimp, chimpanzee, primate: gorilla, suzanne
bird: eagle, owl, crow, duck, chicken, parrot, pigeon, seagull, penguin, swan, goose, hawk, sparrow, flamingo
chicken, hen, rooster
crow, raven
fish: shark, salmon, trout, goldfish, tuna, carp
insect, bug, creepy crawly: spider, ant, bee, beetle, butterfly, wasp, moth, dragonfly, scorpion, cockroach
spider, arachnid, tarantula
reptile: snake, lizard, turtle, crocodile, dinosaur
snake, serpent, cobra
turtle, tortoise
crocodile, alligator
frog, toad
dinosaur, dino: raptor, trex, triceratop
nature, natural: plant, rock, mushroom, mountain, forest, river, lake
plant, vegetation, foliage, flora, greenery: tree, bush, flower, grass, fern, cactus, ivy, moss, leaf, mushroom, reed, houseplant
tree: oak, pine, birch, palm, willow, maple, sapling, stump
pine, fir, spruce, conifer, evergreen
bush, shrub, hedge
flower, blossom, bloom, floral: rose, tulip, daisy, sunflower, lily, orchid
grass, lawn, turf, meadow
ivy, vine, creeper
cactus, succulent
branch, twig, bough
mushroom, fungus, toadstool, shroom
forest, woodland, jungle, grove
landscape, scenery, terrain, countryside: mountain, hill, valley, desert, field, island, canyon
mountain, peak, alpine: hill, cliff, volcano
cave, cavern, grotto
desert, dune
beach, shore, coast, seaside
water, aquatic: sea, lake, river, waterfall, puddle
sea, ocean, marine
lake, pond, pool, lagoon
river, stream, creek, brook
swamp, marsh, bog
fire, flame, burning, blaze: campfire, ember
campfire, bonfire
smoke, fume, steam
explosion, blast
effect, fx, vfx: fire, smoke, explosion, spark, particle
food, edible, meal, eat, grocery: fruit, vegetable, bread, meat, cheese, cake, pizza, burger, sandwich, egg, honey, candy, sushi
fruit: apple, banana, pear, grape, lemon, cherry, strawberry, melon, peach, pineapple, berry, avocado
vegetable, veggie, veg, produce: carrot, potato, tomato, onion, cabbage, pumpkin, corn, pepper, lettuce, broccoli, cucumber
bread, loaf, baguette, bun
meat: steak, sausage, ham, bacon
cake, pastry, dessert: pie, donut, cookie, muffin, cupcake
donut, doughnut
cookie, biscuit
candy, sweet
burger, hamburger, cheeseburger
drink, beverage, drinking: beer, wine, coffee, tea, juice, soda, cup, bottle
beer, ale, lager, mead: tankard
`;

const SKIES = `
sky, skybox, skydome, sky dome: panorama, cloud, sunset, sunrise, night, overcast
panorama, hdri, hdr, environment map, env map, envmap, ibl, equirectangular, latlong, lat long, 360
environment, env, backdrop, background, surrounding: panorama, landscape
sunset, dusk, evening, sundown, twilight, golden hour
sunrise, dawn, morning, daybreak
night, nighttime, midnight, nocturnal, starry, moonlit, moonlight
day, daytime, daylight, noon, midday, afternoon, sunny
sun, sunlight, sunshine, sunny
cloud, cloudy, overcast
fog, mist, haze
weather: rain, snow, fog, storm, cloud
storm, thunderstorm, thunder, lightning
autumn, fall
winter, wintry: snow, ice
outdoor, outside, exterior: sky, landscape
studio, stage, softbox
spotlight, spot, downlight, beam
ies, photometric, light fixture, light profile, photometry
`;

const BUILDINGS = `
building, architecture, structure: house, tower, castle, church, skyscraper, barn, shop, factory, apartment, temple, ruin, windmill, school, hospital, inn
house, home, dwelling, residence: cottage, cabin, villa, mansion, bungalow, apartment
cabin, hut, shack, shed, lodge, cottage
apartment, flat
mansion, manor, palace
castle, fortress, fort, citadel, stronghold
church, chapel, cathedral
temple, shrine, pagoda
tower, spire, watchtower: lighthouse
shop, store, market, stall, kiosk
inn, tavern, pub, saloon
restaurant, cafe, diner
factory, industrial, warehouse
farm, ranch: barn, tractor
prison, jail, dungeon
grave, tomb, gravestone, tombstone, headstone, crypt: coffin
graveyard, cemetery
city, town, urban, downtown, cityscape: street, village, skyscraper, tokyo, venice, london, paris, new york
village, hamlet, settlement
street, road, highway, lane, alley, avenue
path, trail, walkway, footpath
pavement, sidewalk
bridge, viaduct, overpass
dock, pier, jetty, harbour, harbor, wharf
garden, yard, park
door, doorway, gate, entrance, portal, hatch
fence, railing, barrier, barricade, balustrade
stair, staircase, stairway, step: ladder
elevator, lift
column, pillar, post, pole
arch, archway
floor, flooring
roof, rooftop, roofing, shingle
ruin, rubble, debris, wreckage
shape, primitive: cube, sphere, cylinder, cone, torus, pyramid
cube, block, box
sphere, ball, orb, globe
`;

/** They have no synonyms, but are words all the same: never typos, and good for half of a compound. */
const OTHERS = `
bar
belt
bell
boom
camp
card
case
chain
coal
cross
fan
hook
horn
key
land
lever
lock
mask
mill
moon
nail
net
pack
scroll
set
side
star
tail
tent
top
trap
wall
web
well
wind
window
wing
work
`;

export const EVERYDAY_SYNONYMS = [
  MATERIALS,
  QUALITIES,
  COLOURS,
  HOME,
  MACHINES,
  ARMS,
  PEOPLE,
  NATURE,
  SKIES,
  BUILDINGS,
  OTHERS,
].join('');

/** What people put around the words that they mean. A partial match need not have these. */
export const FILLERS: ReadonlySet<string> = new Set(
  `a an the of for with and or to on in at from by as that which it its is are be can i me my we you some any something
  anything thing stuff object item asset model mesh prop kind sort type like look looking need want find show made used
  use very really nice good cool`
    .split(/\s+/)
    .concat('3 d'),
);
