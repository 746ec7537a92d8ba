// Replays a transfer case in ns-3: the reference for our TCP, and the peer for speed.
// docs/reference/network.md describes the case format and the output.
//
//   replay CASE [SEED]

#include <ns3/core-module.h>
#include <ns3/internet-module.h>
#include <ns3/network-module.h>
#include <ns3/point-to-point-module.h>

#include <deque>
#include <fstream>
#include <iostream>
#include <sstream>
#include <unordered_map>

using namespace ns3;

namespace {

constexpr uint32_t kRequestBytes = 200;
constexpr uint16_t kPort = 80;

struct Link { uint32_t a, b; uint64_t rate, delay; uint32_t queue; double loss; };

struct Get {
    uint64_t start;
    uint32_t client, server;
    uint64_t bytes, asked = 0, sent = 0, received = 0;
    int64_t response = -1;
};

struct Port { uint32_t peer; Ptr<NetDevice> device; Ipv4Address address, peerAddress; };

std::vector<Link> links;
std::deque<Get> gets;
NodeContainer nodes;
std::vector<std::vector<Port>> ports;
std::unordered_map<uint32_t, uint32_t> nodeOf;  // by address
std::unordered_map<uint64_t, Get*> getOf;       // by the client's address and port
uint64_t packetHops = 0, drops = 0, pending = 0;

// TreeRouting answers from a table. The stock protocols scan a list for every
// packet, which would make ns-3 look slower than it has to be.
class TreeRouting : public Ipv4RoutingProtocol {
  public:
    explicit TreeRouting(uint32_t self) : m_self(self), m_toward(nodes.GetN()) {
        for (const Port& port : ports[self]) {
            auto route = Create<Ipv4Route>();
            route->SetSource(ports[self][0].address);
            route->SetGateway(port.peerAddress);
            route->SetOutputDevice(port.device);
            Claim(port.peer, self, route);
        }
    }
    Ptr<Ipv4Route> RouteOutput(Ptr<Packet>, const Ipv4Header& header, Ptr<NetDevice>,
                               Socket::SocketErrno& error) override {
        error = Socket::ERROR_NOTERROR;
        return m_toward[nodeOf.at(header.GetDestination().Get())];
    }
    bool RouteInput(Ptr<const Packet> packet, const Ipv4Header& header, Ptr<const NetDevice> in,
                    UnicastForwardCallback forward, MulticastForwardCallback,
                    LocalDeliverCallback deliver, ErrorCallback) override {
        uint32_t to = nodeOf.at(header.GetDestination().Get());
        if (to == m_self) deliver(packet, header, m_ip->GetInterfaceForDevice(in));
        else forward(m_toward[to], packet, header);
        return true;
    }
    void SetIpv4(Ptr<Ipv4> ip) override { m_ip = ip; }
    void NotifyInterfaceUp(uint32_t) override {}
    void NotifyInterfaceDown(uint32_t) override {}
    void NotifyAddAddress(uint32_t, Ipv4InterfaceAddress) override {}
    void NotifyRemoveAddress(uint32_t, Ipv4InterfaceAddress) override {}
    void PrintRoutingTable(Ptr<OutputStreamWrapper>, Time::Unit) const override {}

  private:
    void Claim(uint32_t node, uint32_t from, Ptr<Ipv4Route> route) {
        NS_ABORT_MSG_IF(node == m_self || m_toward[node], "the links must form a forest");
        m_toward[node] = route;
        for (const Port& port : ports[node])
            if (port.peer != from) Claim(port.peer, node, route);
    }
    uint32_t m_self;
    std::vector<Ptr<Ipv4Route>> m_toward;
    Ptr<Ipv4> m_ip;
};

void ConfigureTcp(std::map<std::string, std::string> tcp) {
    auto number = [&](const char* key) { return UintegerValue(std::stoul(tcp.at(key))); };
    bool cubic = tcp.at("cc") == "cubic";
    Config::SetDefault("ns3::TcpL4Protocol::SocketType",
                       TypeIdValue(cubic ? TcpCubic::GetTypeId() : TcpNewReno::GetTypeId()));
    Config::SetDefault("ns3::TcpL4Protocol::RecoveryType", TypeIdValue(TcpClassicRecovery::GetTypeId()));
    Config::SetDefault("ns3::TcpCubic::HyStart", BooleanValue(false));
    Config::SetDefault("ns3::TcpSocket::SegmentSize", number("mss"));
    Config::SetDefault("ns3::TcpSocket::InitialCwnd", number("initial_window"));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", number("window"));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(1u << 30));
    Config::SetDefault("ns3::TcpSocket::DelAckTimeout", TimeValue(MilliSeconds(40)));
    Config::SetDefault("ns3::TcpSocket::ConnTimeout", TimeValue(Seconds(1)));
    Config::SetDefault("ns3::TcpSocket::ConnCount", UintegerValue(15));
    Config::SetDefault("ns3::TcpSocket::DataRetries", UintegerValue(15));
    Config::SetDefault("ns3::TcpSocketBase::Sack", BooleanValue(tcp.at("sack") == "1"));
    Config::SetDefault("ns3::TcpSocketBase::Timestamp", BooleanValue(false));
    Config::SetDefault("ns3::TcpSocketBase::MinRto", TimeValue(MilliSeconds(200)));
    // Closed sockets slow down every look-up while they linger.
    Config::SetDefault("ns3::TcpSocketBase::MaxSegLifetime", DoubleValue(0.25));
}

void ReadCase(const char* path) {
    std::ifstream file(path);
    NS_ABORT_MSG_IF(!file, "cannot open " << path);
    for (std::string line, kind; std::getline(file, line);) {
        std::istringstream in(line);
        if (!(in >> kind) || kind[0] == '#') continue;
        if (kind == "tcp") {
            std::map<std::string, std::string> tcp;
            for (std::string pair; in >> pair;)
                tcp[pair.substr(0, pair.find('='))] = pair.substr(pair.find('=') + 1);
            ConfigureTcp(tcp);
        } else if (Link l; kind == "link" && in >> l.a >> l.b >> l.rate >> l.delay >> l.queue >> l.loss) {
            links.push_back(l);
        } else if (Get g; kind == "get" && in >> g.start >> g.client >> g.server >> g.bytes) {
            gets.push_back(g);
        } else {
            NS_ABORT_MSG("bad line: " << line);
        }
    }
}

void CountHop(Ptr<const Packet>) { packetHops++; }
void CountDrop(Ptr<const Packet>) { drops++; }

void BuildNetwork() {
    uint32_t count = 0;
    for (const Link& l : links) count = std::max({count, l.a + 1, l.b + 1});
    nodes.Create(count);
    ports.resize(count);
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.Install(nodes);

    Ipv4AddressHelper subnets("10.0.0.0", "255.255.255.252");
    for (const Link& l : links) {
        PointToPointHelper wire;
        wire.DisableFlowControl();  // so that no second queue is put above the device's
        wire.SetDeviceAttribute("DataRate", DataRateValue(DataRate(l.rate)));
        wire.SetChannelAttribute("Delay", TimeValue(NanoSeconds(l.delay)));
        wire.SetQueue("ns3::DropTailQueue", "MaxSize", QueueSizeValue(QueueSize(PACKETS, l.queue)));
        NetDeviceContainer ends = wire.Install(nodes.Get(l.a), nodes.Get(l.b));
        Ipv4InterfaceContainer ip = subnets.Assign(ends);
        subnets.NewNetwork();
        for (uint32_t end : {0, 1}) {
            uint32_t self = end ? l.b : l.a, peer = end ? l.a : l.b;
            Ptr<NetDevice> device = ends.Get(end);
            ports[self].push_back({peer, device, ip.GetAddress(end), ip.GetAddress(1 - end)});
            nodeOf[ip.GetAddress(end).Get()] = self;
            device->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(CountHop));
            device->TraceConnectWithoutContext("MacTxDrop", MakeCallback(CountDrop));
            device->TraceConnectWithoutContext("PhyRxDrop", MakeCallback(CountDrop));
            if (l.loss == 0) continue;
            auto errors = CreateObject<RateErrorModel>();
            errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
            errors->SetRate(l.loss);
            device->SetAttribute("ReceiveErrorModel", PointerValue(errors));
        }
    }
    for (uint32_t i = 0; i < count; i++)
        nodes.Get(i)->GetObject<Ipv4>()->SetRoutingProtocol(CreateObject<TreeRouting>(i));
}

uint64_t Key(const Address& address) {
    auto inet = InetSocketAddress::ConvertFrom(address);
    return uint64_t(inet.GetIpv4().Get()) << 16 | inet.GetPort();
}

uint64_t Drain(Ptr<Socket> socket) {
    uint64_t bytes = 0;
    while (Ptr<Packet> packet = socket->Recv()) {
        if (packet->GetSize() == 0) break;
        bytes += packet->GetSize();
    }
    return bytes;
}

void Close(Ptr<Socket> socket) { socket->Close(); }

void ServerReads(Get* get, Ptr<Socket> socket) {
    get->asked += Drain(socket);
    if (get->asked < kRequestBytes || get->sent) return;
    get->sent = socket->Send(Create<Packet>(get->bytes));
    NS_ABORT_MSG_IF(get->sent != get->bytes, "the response does not fit the send buffer");
}

void ServerAccepts(Ptr<Socket> socket, const Address& client) {
    socket->SetRecvCallback(MakeBoundCallback(ServerReads, getOf.at(Key(client))));
    socket->SetCloseCallbacks(MakeCallback(Close), MakeNullCallback<void, Ptr<Socket>>());
}

void ClientReads(Get* get, Ptr<Socket> socket) {
    get->received += Drain(socket);
    if (get->received < get->bytes || get->response >= 0) return;
    get->response = Simulator::Now().GetNanoSeconds() - get->start;
    Simulator::ScheduleNow(Close, socket);
    if (--pending == 0) Simulator::Stop();
}

void ClientAsks(Ptr<Socket> socket) { socket->Send(Create<Packet>(kRequestBytes)); }

// Gets are in order of time, so each schedules the next and the event queue stays short.
void Start(size_t index) {
    Get* get = &gets[index];
    auto socket = Socket::CreateSocket(nodes.Get(get->client), TcpSocketFactory::GetTypeId());
    socket->Bind();
    socket->SetConnectCallback(MakeCallback(ClientAsks), MakeNullCallback<void, Ptr<Socket>>());
    socket->SetRecvCallback(MakeBoundCallback(ClientReads, get));
    socket->Connect(InetSocketAddress(ports[get->server][0].address, kPort));
    Address local;
    socket->GetSockName(local);
    getOf[Key(local)] = get;
    if (index + 1 < gets.size())
        Simulator::Schedule(NanoSeconds(gets[index + 1].start - get->start), Start, index + 1);
}

}  // namespace

int main(int argc, char** argv) {
    NS_ABORT_MSG_IF(argc < 2, "usage: replay CASE [SEED]");
    RngSeedManager::SetRun(argc > 2 ? std::stoul(argv[2]) : 1);
    ReadCase(argv[1]);
    BuildNetwork();

    std::map<uint32_t, Ptr<Socket>> listeners;
    for (const Get& get : gets) {
        Ptr<Socket>& listener = listeners[get.server];
        if (listener) continue;
        listener = Socket::CreateSocket(nodes.Get(get.server), TcpSocketFactory::GetTypeId());
        listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), kPort));
        listener->Listen();
        listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                    MakeCallback(ServerAccepts));
    }
    pending = gets.size();
    Simulator::Schedule(NanoSeconds(gets.at(0).start), Start, 0);
    Simulator::Run();

    std::cout << "get,response_ns\n";
    for (size_t i = 0; i < gets.size(); i++) std::cout << i << ',' << gets[i].response << '\n';
    std::cerr << "packet_hops=" << packetHops << " drops=" << drops << " unfinished=" << pending << '\n';
    std::cout.flush();
    std::_Exit(0);  // tearing the model down is not part of the work
}
