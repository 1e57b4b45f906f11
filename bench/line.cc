// Downloads and uploads over one two-way line in ns-3, for bench/hosts.mjs.
//
//   line BITS_DOWN BITS_UP ROUND_TRIP PACKETS_DOWN PACKETS_UP SECONDS
//
// Prints the milliseconds that the run took.

#include <chrono>
#include <iostream>

#include <ns3/applications-module.h>
#include <ns3/core-module.h>
#include <ns3/internet-module.h>
#include <ns3/point-to-point-module.h>
#include <ns3/traffic-control-module.h>

using namespace ns3;

constexpr unsigned PAYLOAD = 1448, SOCKET_BUFFER = 8 << 20, PORT = 5000;

int main(int, char **arguments) {
  Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpCubic"));
  Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(PAYLOAD));
  Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(SOCKET_BUFFER));
  Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(SOCKET_BUFFER));

  NodeContainer ends(2);
  InternetStackHelper().InstallAll();
  PointToPointHelper line;
  line.SetChannelAttribute("Delay", TimeValue(Seconds(std::stod(arguments[3]) / 2)));
  line.SetQueue("ns3::DropTailQueue", "MaxSize", StringValue("1p"));
  const NetDeviceContainer devices = line.Install(ends);
  for (int way = 0; way < 2; way++) {
    devices.Get(way)->SetAttribute("DataRate", DataRateValue(DataRate(std::stoull(arguments[1 + way]))));
    TrafficControlHelper queue;
    const QueueSize size(QueueSizeUnit::BYTES, 1500 * std::stoi(arguments[4 + way]));
    queue.SetRootQueueDisc("ns3::FifoQueueDisc", "MaxSize", QueueSizeValue(size));
    queue.Install(devices.Get(way));
  }
  const Ipv4InterfaceContainer addresses = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
  for (int way = 0; way < 2; way++) {
    const InetSocketAddress far(addresses.GetAddress(1 - way), PORT);
    PacketSinkHelper("ns3::TcpSocketFactory", far).Install(ends.Get(1 - way));
    BulkSendHelper sender("ns3::TcpSocketFactory", far);
    sender.SetAttribute("SendSize", UintegerValue(PAYLOAD));
    sender.Install(ends.Get(way));
  }

  Simulator::Stop(Seconds(std::stod(arguments[6])));
  const auto start = std::chrono::steady_clock::now();
  Simulator::Run();
  const std::chrono::duration<double, std::milli> took = std::chrono::steady_clock::now() - start;
  std::cout << "{\"ms\": " << took.count() << "}\n";
}
